version: 2
defaults:
  stage: Pipelines
  files: {in: "pear\napple\nquince\n", old: "a much longer old line\n"}
cases:
  - name: A command is found in PATH and gets its arguments
    proves: programs
    stage: Commands
    hint: Use execvp with the parser's arguments.
    steps:
      - type: echo found in PATH
      - expect: found in PATH
      - type: hold a one two
      - assert: {job: a, args: [hold, a, one, two]}

  - name: One command runs after another, each with its own words
    stage: Commands
    hint: Free a line and its job once only, and keep no pointer to either.
    steps:
      - type: echo the first of several words and a line that goes on for longer than most of them do
      - expect: longer than most of them do
      - type: echo second
      - expect: second
      - type: ./hold a
      - assert: {job: a, args: [./hold, a]}

  - name: Quotes and other shells' special characters are text
    stage: Commands
    basis: reference
    hint: The course's parser knows only "|", "<", ">" and "&".
    steps:
      - type: './hold a "b c" \ # ~ $HOME * ;'
      - assert: {job: a, args: [./hold, a, '"b', 'c"', '\', "#", "~", $HOME, "*", ;]}

  - name: A blank line does nothing
    stage: Commands
    basis: reference
    hint: The parser returns NULL for it; check before you use the result.
    steps:
      - type: ""
      - type: "  "
      - type: ./hold a
      - await: a

  - name: A word that only resembles a builtin is a program
    stage: The job list
    hint: Compare the whole first word, with strcmp, and no other word.
    files: {bin/quits: &program "#!/bin/sh\necho ran \"$@\"\n", bin/jobsx: *program, bin/fgx: *program, bin/bgx: *program}
    env: {PATH: "{dir}/bin:/usr/bin:/bin"}
    given:
      - type: ./hold a&
      - type: jobs
      - expect: {message: job_running, line: hold a}
    steps:
      - type: quits 1
      - expect: ran 1
      - type: jobsx 2
      - expect: ran 2
      - type: fgx 1
      - expect: ran 1
      - type: bgx jobs quit
      - expect: ran jobs quit

  - name: quit ends the shell
    stage: Commands
    hint: Free the job list and exit.
    steps:
      - type: quit
      - exit: normal

  - name: A command that cannot be run is reported, and its child exits
    stage: Commands
    hint: After a failed exec the child must call perror and _exit. If it returns, it goes on as a second shell.
    steps:
      - type: no-such-command
      - expect: {message: file_error, error: No such file or directory}
      - assert: {children: 0}

  - name: Input comes from a file
    proves: "<"
    stage: Commands
    hint: In the child, open the file and put it on descriptor 0.
    steps:
      - type: tr a-z A-Z<in
      - expect: [PEAR, APPLE, QUINCE]

  - name: Output goes to a new file
    proves: ">"
    stage: Commands
    hint: In the child, open with O_CREAT and a mode, and put it on descriptor 1.
    steps:
      - type: echo to the file>new
      - file: {name: new, content: "to the file\n"}

  - name: Output replaces what the file held
    stage: Commands
    hint: Open with O_TRUNC, or the end of the old text stays.
    steps:
      - type: echo new > old
      - file: {name: old, content: "new\n"}

  - name: The last of two redirections wins
    stage: Commands
    basis: reference
    hint: The course's parser keeps the last.
    steps:
      - type: echo text > first > second
      - file: {name: second, content: "text\n"}

  - name: A pipe carries output, up to its end
    proves: "|"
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
      - type: seq 30000 | cat | tail -n 1
      - expect: "30000"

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

  - name: The shell works the same after many pipelines
    stage: Races and long sessions
    hint: Close both ends of each pipe in the shell, and reap every stage.
    given:
      - {type: true | true | true, times: 10}
    steps:
      - type: cat in | sort
      - expect: apple
      - assert: {zombies: 0, tidy: true}

  - name: The shell waits for every stage
    stage: The terminal and fg
    hint: Wait on the process group until no child is left in it, not for the last stage alone.
    given:
      - type: ./hold a | ./hold b
    steps:
      - release: b
      - assert: {job: a, own_group: true, terminal: true}
      - release: a
      - assert: {terminal: true}

  - name: A pipeline is one process group, led by its first process
    stage: Process groups and signals
    hint: Give every stage the first child's pid in setpgid, anew for each line.
    steps:
      - type: ./hold a | ./hold b | ./hold c &
      - assert: {job: a, own_group: true}
      - assert: {job: b, group_of: a}
      - assert: {job: c, group_of: a}
      - type: ./hold d | ./hold e
      - assert: {job: d, own_group: true}
      - assert: {job: e, group_of: d}

  - name: The group exists even if its leader is slow to start
    stage: Races and long sessions
    hint: Call setpgid in both the child and the parent. In the child alone it is a race, which the second stage can lose.
    steps:
      - {type: ./hold a | ./hold b, race: parent-first}
      - assert: {job: a, own_group: true}
      - assert: {job: b, group_of: a}

  - name: The group exists even if its leader runs at once
    stage: Races and long sessions
    hint: Call setpgid in both the child and the parent. In the parent alone it is a race, and fails once the child has called exec.
    steps:
      - {type: ./hold a &, race: child-first}
      - assert: {job: a, own_group: true}

  - name: A leader that ends before the later stages start does no harm
    stage: Races and long sessions
    hint: Do not reap the leader until every stage has started; its zombie keeps the group alive.
    steps:
      - {type: true | ./hold b | ./hold c, race: child-first}
      - assert: {job: c, group_of: b, terminal: true}
      - assert: {terminal: false}

  - name: The prompt is that of the handout
    basis: gosh
    trim: false
    steps:
      - {prompt: {message: prompt}, words: true}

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
      - {expect: {message: syntax_empty_stage}, words: true}
      - type: touch ran >
      - {expect: {message: syntax_no_file}, words: true}
      - type: touch ran & now
      - {expect: {message: syntax_after_ampersand}, words: true}
      - file: {name: ran, absent: true}

  - name: A failed open names the file
    basis: gosh
    extra_output: false
    steps:
      - type: cat < missing | wc -l
      - {expect: [{message: file_error, name: missing, error: No such file or directory}, "0"], order: any, words: true}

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
      - {expect: [{message: history_line, number: 1, line: echo one}, {message: history_line, number: 2, line: history | grep echo}], words: true}
      - type: "!1"
      - expect: [echo one, one]
      - type: "!! | tr a-z A-Z"
      - expect: [echo one | tr a-z A-Z, ONE]
      - type: "!9"
      - {expect: {message: no_such_event, event: "!9"}, words: true}

  - name: With no terminal all else works, and end of input exits
    basis: gosh
    terminal: false
    steps:
      - type: ./hold a
      - {signal: STOP, to: a}
      - type: fg 1
      - release: a
      - expect: {message: job_done, jid: 1, line: "./hold a"}
      - close: input
      - exit: 0
