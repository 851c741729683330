version: 1
defaults:
  files: {in: "pear\napple\nquince\n", old: "a much longer old line\n"}
cases:
  - name: A command is found in PATH and gets its arguments
    hint: Use execvp with the parser's arguments.
    steps:
      - type: hold a one two
      - assert: {job: a, args: [hold, a, one, two]}

  - name: Quotes and other shells' special characters are text
    basis: reference
    hint: The course's parser knows only "|", "<", ">" and "&".
    steps:
      - type: './hold a "b c" \ # ~ $HOME * ;'
      - assert: {job: a, args: [./hold, a, '"b', 'c"', '\', "#", "~", $HOME, "*", ;]}

  - name: A blank line does nothing
    basis: reference
    hint: The parser returns NULL for it; check before you use the result.
    steps:
      - type: ""
      - type: ./hold a
      - await: a

  - name: quit ends the shell
    hint: Free the job list and exit.
    steps:
      - type: quit
      - exit: normal

  - name: A command that cannot be run is reported, and its child exits
    hint: After a failed exec the child must call perror and _exit. If it returns, it goes on as a second shell.
    steps:
      - type: no-such-command
      - expect: "{any}No such file or directory{any}"
      - assert: {children: 0}

  - name: Input comes from a file
    hint: In the child, open the file and put it on descriptor 0.
    steps:
      - type: sort<in
      - expect: [apple, pear, quince]

  - name: Output goes to a new file
    hint: In the child, open with O_CREAT and a mode, and put it on descriptor 1.
    steps:
      - type: echo to the file>new
      - file: {name: new, content: "to the file\n"}

  - name: Output replaces what the file held
    hint: Open with O_TRUNC, or the end of the old text stays.
    steps:
      - type: echo new > old
      - file: {name: old, content: "new\n"}

  - name: The last of two redirections wins
    basis: reference
    hint: The course's parser keeps the last.
    steps:
      - type: echo text > first > second
      - file: {name: second, content: "text\n"}
      - type: sort < missing < in
      - expect: apple

  - name: A pipe carries output, up to its end
    hint: The reader sees end of file only when every copy of the write end is closed, the shell's too.
    steps:
      - type: cat in|sort
      - expect: [apple, pear, quince]

  - name: A pipeline may be of any length
    hint: Make a new pipe for each stage but the last, and hand it on as the next one's left pipe.
    steps:
      - type: cat in | cat | cat | sort | cat | cat | cat | cat | head -n 1 | tr a-z A-Z
      - expect: APPLE

  - name: A pipe carries more than it can hold
    hint: Start every stage before you wait for any, or the writer blocks on a full pipe.
    steps:
      - type: seq 100000 | cat | tail -n 1
      - expect: "100000"

  - name: A pipeline's ends can be redirected
    hint: Each stage does its own redirections, after the pipes.
    steps:
      - type: cat < in | sort | tail -n 2 > out
      - file: {name: out, content: "pear\nquince\n"}

  - name: A redirection wins over the pipe
    basis: reference
    hint: Put the pipes in place first, and the files after them.
    steps:
      - type: echo from the pipe | cat < in | sort > out
      - file: {name: out, content: "apple\npear\nquince\n"}

  - name: A stage that fails does not keep the others from running
    hint: Each child reports its own error and exits; the rest see an empty pipe.
    steps:
      - type: no-such-command | wc -l > count
      - file: {name: count, content: "0\n"}

  - name: A stage keeps no pipe end but its own
    hint: Close both ends of a pipe in the child after dup2, and in the shell as soon as it has forked; a leaked descriptor holds the pipe open.
    steps:
      - type: ./hold a | ./hold b | ./hold c
      - {tell: b, do: copy}
      - {tell: c, do: copy}
      - {release: a, say: passed along}
      - expect: passed along
      - release: b
      - release: c

  - name: The shell waits for every stage
    hint: Wait on the process group until no child is left in it, not for the last stage alone.
    steps:
      - type: ./hold a | ./hold b
      - release: b
      - assert: {job: a, terminal: true}
      - release: a
      - assert: {terminal: true}

  - name: A pipeline is one process group, led by its first process
    hint: Give every stage the first child's pid in setpgid.
    steps:
      - type: ./hold a | ./hold b | ./hold c
      - assert: {job: a, own_group: true}
      - assert: {job: b, group_of: a}
      - assert: {job: c, group_of: a}

  - name: The group exists even if its leader is slow to start
    hint: Call setpgid in both the child and the parent. In the child alone it is a race, which the second stage can lose.
    steps:
      - {type: ./hold a | ./hold b, race: parent-first}
      - assert: {job: b, group_of: a}

  - name: The group exists even if its leader runs at once
    hint: Call setpgid in both the child and the parent. In the parent alone it is a race, and fails once the child has called exec.
    steps:
      - {type: ./hold a &, race: child-first}
      - assert: {job: a, own_group: true}

  - name: A leader that ends before the later stages start does no harm
    hint: Do not reap the leader until every stage has started; its zombie keeps the group alive.
    steps:
      - {type: true | ./hold b | ./hold c, race: child-first}
      - assert: {job: c, group_of: b, terminal: true}

  - name: The prompt is that of the handout
    basis: gosh
    exact_prompts: true
    steps:
      - prompt: "$> "

  - name: No stage inherits an extra descriptor
    basis: gosh
    steps:
      - type: ./hold a < in | ./hold b | ./hold c > out
      - assert: {job: a, descriptors: [0, 1, 2]}
      - assert: {job: b, descriptors: [0, 1, 2]}
      - assert: {job: c, descriptors: [0, 1, 2]}

  - name: Appending works, and words after a file stay arguments
    basis: gosh
    steps:
      - type: echo one >> in two
      - file: {name: in, content: "pear\napple\nquince\none two\n"}

  - name: Syntax errors are reported and start nothing
    basis: gosh
    extra_output: false
    steps:
      - type: touch ran | | cat
      - expect: "myshell: syntax error: a command is missing"
      - type: touch ran >
      - expect: "myshell: syntax error: a redirection has no file name"
      - type: touch ran & now
      - expect: "myshell: syntax error: & must end the line"
      - file: {name: ran, absent: true}

  - name: A failed open names the file
    basis: gosh
    extra_output: false
    steps:
      - type: cat < missing | wc -l
      - {expect: ["missing: No such file or directory", "0"], order: any}

  - name: cd changes the folder, and goes back and home
    basis: gosh
    files: {d/: ""}
    env: {HOME: /usr}
    steps:
      - type: cd d
      - type: cd
      - type: pwd
      - expect: /usr
      - type: cd -
      - type: pwd
      - expect: "{dir}/d"

  - name: history is numbered, works in a pipe, and recalls lines
    basis: gosh
    extra_output: false
    steps:
      - type: echo one
      - expect: one
      - type: history | grep echo
      - expect: ["1  echo one", "2  history | grep echo"]
      - type: "!1"
      - expect: [echo one, one]
      - type: "!! | tr a-z A-Z"
      - expect: [echo one | tr a-z A-Z, ONE]
      - type: "!9"
      - expect: "myshell: !9: no such line in the history"

  - name: With no terminal all else works, and end of input exits
    basis: gosh
    terminal: false
    steps:
      - type: ./hold a
      - {signal: STOP, to: a}
      - type: fg 1
      - release: a
      - expect: "[1]\t Done \t\t ./hold a"
      - close: input
      - exit: 0
