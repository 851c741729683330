version: 1
cases:
  - name: A background command is announced, and the shell goes on
    hint: Print the pid that fork returned, and do not wait.
    steps:
      - type: ./hold a &
      - expect: background pid is {a.pid}
      - assert: {job: a, args: [./hold, a]}
      - type: echo not waiting
      - expect: not waiting

  - name: A background command reads from /dev/null
    hint: Unless the line redirects it, open /dev/null on descriptor 0 in the child.
    steps:
      - type: cat &
      - assert: {children: 0}

  - name: A background command writes to /dev/null
    hint: Unless the line redirects it, open /dev/null on descriptor 1 in the child.
    steps:
      - type: ./hold a &
      - {release: a, say: unheard}
      - absent: unheard

  - name: A background command's own redirections win
    hint: Use /dev/null only for the stream that the line leaves alone.
    files: {in: "from the file\n"}
    steps:
      - type: cat < in > out &
      - file: {name: out, content: "from the file\n"}

  - name: A background child's exit is reported before the next prompt
    hint: Before each prompt call waitpid with WNOHANG.
    steps:
      - type: ./hold a &
      - {release: a, status: 3}
      - type: "true"
      - {expect: "background pid {a.pid} is done: exit value 3", skip: true}

  - name: A background child's death by a signal is reported
    hint: Check WIFSIGNALED, and print WTERMSIG.
    steps:
      - type: ./hold a &
      - {signal: TERM, to: a}
      - assert: {job: a, state: ended}
      - type: "true"
      - {expect: "background pid {a.pid} is done: terminated by signal 15", skip: true}

  - name: Every finished child is reaped
    hint: Call waitpid in a loop until it has nothing more, or zombies stay.
    steps:
      - type: ./hold a &
      - type: ./hold b &
      - release: a
      - release: b
      - type: "true"
      - assert: {zombies: 0}

  - name: The shell waits for its foreground child, and no other
    hint: Give waitpid that child's pid; wait() returns for whichever child ends first.
    extra_output: true
    steps:
      - type: ./hold a &
      - type: ./hold b
      - await: b
      - {type: echo too soon, ahead: true}
      - release: a
      - absent: too soon
      - release: b
      - expect: too soon

  - name: A background child leaves the status alone
    hint: Use another variable for the status of background children.
    extra_output: true
    steps:
      - type: ./hold a &
      - type: "false"
      - {release: a, status: 7}
      - type: cd .
      - type: status
      - expect: exit value 1

  - name: A background child that ends before the shell goes on is reported
    hint: The child may end before fork returns in the parent; a waitpid right after the fork would swallow its status.
    extra_output: true
    steps:
      - {type: false &, race: child-first}
      - assert: {children: 0}
      - type: "true"
      - expect: "background pid {child.pid} is done: exit value 1"
