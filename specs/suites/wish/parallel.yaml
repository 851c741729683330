version: 2
defaults:
  stage: Parallel commands
cases:
  - name: Each command of a line runs, with its own arguments
    proves: "&"
    hint: Cut the line at each "&", and parse every piece by itself.
    steps:
      - type: echo one a & echo two & echo three b c
      - {expect: [one a, two, three b c], order: any}
      - silent: both

  - name: The ampersand needs no spaces around it
    hint: Cut the line at "&" before you split it into words.
    given:
      - type: echo one & echo two
      - {expect: [one, two], order: any}
    steps:
      - type: echo a&echo b &echo c& echo d
      - {expect: [a, b, c, d], order: any}

  - name: All commands start before any is waited for
    hint: Fork for every command first, and keep the pids. Wait in a second loop.
    given:
      - type: path /bin .
    steps:
      - type: hold a & hold b & hold c
      - await: c
      - assert: {job: a, state: running}
      - assert: {job: b, state: running}

  - name: The shell waits for every command of a line
    hint: Call waitpid once for each child that you started.
    given:
      - type: path /bin .
      - type: echo one & echo two
      - {expect: [one, two], order: any}
    steps:
      - type: hold a & hold b & hold c
      - {type: echo after, ahead: true}
      - release: c
      - release: a
      - absent: after
      - release: b
      - expect: after
      - assert: {zombies: 0}

  - name: A last ampersand does not mean background
    hint: The piece after it is empty. Skip that, and wait as ever.
    given:
      - type: path /bin .
    steps:
      - type: hold a &
      - await: a
      - {type: echo second, ahead: true}
      - silent: both
      - release: a
      - expect: second

  - name: An ampersand alone does nothing
    basis: reference
    hint: A piece with no words is skipped, and is no error.
    given:
      - type: echo works
      - expect: works
    steps:
      - type: "&"
      - silent: both
      - type: echo still
      - expect: still

  - name: Each command has its own redirection
    hint: Look for ">" in each piece, and forget it before the next.
    given:
      - type: echo one & echo two
      - {expect: [one, two], order: any}
    steps:
      - type: echo a > f & echo b & echo c>g
      - expect: b
      - file: {name: f, content: "a\n"}
      - file: {name: g, content: "c\n"}

  - name: A line may have many commands
    processes: 24
    hint: Let the array of pids grow, or give it room for a pid for each "&".
    given:
      - type: echo one & echo two
      - {expect: [one, two], order: any}
    steps:
      - type: true & true & true & true & true & true & true & true & true & true & true & true & true & true & true & echo last
      - expect: last
      - assert: {children: 0, zombies: 0}

  - name: Each line of a file runs once after a last ampersand
    script: "echo one &\necho two\n"
    hint: Do not fork for an empty piece. A child that calls exit moves the file's offset back.
    steps:
      - exit: any
      - {expect: [one, two], order: any}
      - silent: both

  - name: The shell works the same after many lines
    stage: Long sessions
    hint: Close each file that the shell itself opens, and reap every child.
    given:
      - {type: echo a > f & true, times: 20}
    steps:
      - file: {name: f, content: "a\n"}
      - assert: {zombies: 0, tidy: true}
      - type: echo still
      - expect: still

  - name: A child that ends before the shell goes on is still waited for
    stage: Long sessions
    hint: The child may end before fork returns in the parent; waitpid still reports it.
    steps:
      - {type: "true", race: child-first}
      - type: echo went on
      - expect: went on
      - assert: {zombies: 0}

  - name: A bad piece stops no other, and a builtin acts in its turn
    basis: gosh
    files: {d/: ""}
    steps:
      - type: "& nothing & > & cd d && pwd"
      - expect: [{message: error}, {message: error}, "{dir}/d"]
      - type: path /bin ..
      - type: hold a & exit & hold b
      - assert: {children: 1}
      - release: a
      - exit: 0
