version: 2
defaults:
  stage: Commands
  files: {in: "from the file\n", old: "a much longer old line\n"}
cases:
  - name: The prompt is a colon, on a pipe too
    hint: Print it and call fflush before each read.
    steps:
      - {prompt: {message: prompt}, words: true}
      - type: "true"
      - {prompt: {message: prompt}, words: true}
      - type: ""
      - {prompt: {message: prompt}, words: true}

  - name: A command is found in PATH and gets its arguments
    proves: programs
    hint: Use execvp, with a NULL after the last argument.
    steps:
      - type: echo found in PATH
      - expect: found in PATH
      - type: hold a one two
      - assert: {job: a, args: [hold, a, one, two]}

  - name: The shell waits for a foreground command
    hint: Call waitpid on that child, without WNOHANG.
    given:
      - type: ./hold a
      - await: a
    steps:
      - {type: echo second, ahead: true}
      - absent: second
      - {release: a, say: first}
      - expect: [first, second]

  - name: Blank lines and comments do nothing
    hint: A line that starts with "#" is a comment. Neither it nor a blank line may run the last line again.
    given:
      - type: pwd
      - expect: "{dir}"
    steps:
      - type: ""
      - silent: both
      - type: "# echo not this"
      - silent: both
      - type: "#echo nor this"
      - silent: both
      - type: "   "
      - silent: both
      - type: echo this
      - expect: this

  - name: A hash later in the line is text
    hint: There are no comments in the middle of a line.
    given:
      - type: "# nothing"
      - silent: both
    steps:
      - type: "./hold a # b #c"
      - assert: {job: a, args: [./hold, a, "#", b, "#c"]}

  - name: Quotes, pipes and an inner ampersand are text
    hint: Only a last "&", and "<" and ">" as whole words, mean anything.
    steps:
      - type: ./hold a "b c" | d & e
      - assert: {job: a, args: [./hold, a, '"b', 'c"', "|", d, "&", e]}
      - {type: echo second, ahead: true}
      - absent: second

  - name: A long line runs, and leaves no word behind for the next
    hint: Leave room for 512 arguments and 2048 characters, start each line afresh, and end argv with NULL.
    files: {count: "#!/bin/sh\necho \"$# arguments\"\n"}
    steps:
      - send: ./count
      - {send: " word", times: 400}
      - send: "\n"
      - expect: 400 arguments
      - type: "./hold   a"
      - assert: {job: a, args: [./hold, a]}

  - name: Two dollars are the shell's pid, and nothing else is expanded
    proves: "$$"
    needs: [pid-expansion]
    hint: Replace each pair, from the left, also inside a word.
    steps:
      - type: echo $$ a$$b $$$ $ $? ${HOME} $$-$$ $x$
      - expect: "{shell.pid} a{shell.pid}b {shell.pid}$ $ $? ${HOME} {shell.pid}-{shell.pid} $x$"

  - name: Two dollars are expanded for a builtin and in a file's name too
    stage: Redirection
    needs: [pid-expansion]
    hint: Expand the whole line, or every word, before you look at what the words are.
    steps:
      - type: mkdir d{shell.pid}
      - type: cd d$$
      - type: echo text > f$$
      - type: cat {dir}/d{shell.pid}/f{shell.pid}
      - expect: text
      - type: tr a-z A-Z < f$$
      - expect: TEXT

  - name: A command that cannot be run is an error with status 1
    stage: Builtins
    hint: After a failed exec the child must print a message and exit(1). If it returns, it goes on as a second shell.
    steps:
      - type: no-such-command
      - expect: {message: exec_failed}
      - assert: {children: 0}
      - type: status
      - expect: {message: status_exited, status: 1}

  - name: exit ends the shell
    stage: Builtins
    hint: exit is a builtin; do not fork for it.
    steps:
      - type: exit
      - exit: any

  - name: cd changes the shell's folder
    proves: cd
    stage: Builtins
    hint: Call chdir in the shell's own process; in a child it does not last.
    files: {one/two/: ""}
    steps:
      - type: cd one/two
      - type: pwd
      - expect: "{dir}/one/two"
      - type: cd {dir}/one
      - type: pwd
      - expect: "{dir}/one"

  - name: cd alone goes to HOME
    stage: Builtins
    hint: Use getenv("HOME"), each time, and not a word that an earlier line left.
    files: {home/d/: ""}
    env: {HOME: "{dir}/home"}
    steps:
      - type: cd
      - type: pwd
      - expect: "{dir}/home"
      - type: cd d
      - type: cd
      - type: pwd
      - expect: "{dir}/home"

  - name: status starts at 0
    stage: Builtins
    hint: Before any foreground command it gives the exit value 0.
    steps:
      - type: status
      - expect: {message: status_exited, status: 0}

  - name: status gives the last exit value
    proves: status
    stage: Builtins
    hint: Use WEXITSTATUS; the status from waitpid is not the exit value itself.
    given:
      - type: ./hold a
      - {release: a, status: 42}
    steps:
      - type: status
      - expect: {message: status_exited, status: 42}
      - type: "true"
      - type: status
      - expect: {message: status_exited, status: 0}

  - name: status gives the signal that ended the last command
    stage: Builtins
    hint: Check WIFSIGNALED, and print WTERMSIG. The next command that exits makes it an exit value again.
    given:
      - type: ./hold a
      - {signal: TERM, to: a}
    steps:
      - type: status
      - {expect: {message: status_signaled, signal: 15}, words: true}
      - type: ./hold b
      - {release: b, status: 15}
      - type: status
      - {expect: {message: status_exited, status: 15}, words: true}

  - name: Builtins leave the status alone and ignore an ampersand
    stage: Builtins
    hint: status is about the last foreground command that was not a builtin.
    files: {d/: ""}
    given:
      - type: ./hold a
      - {release: a, status: 42}
    steps:
      - type: cd d &
      - type: status &
      - expect: {message: status_exited, status: 42}
      - type: status
      - expect: {message: status_exited, status: 42}
      - type: pwd
      - expect: "{dir}/d"

  - name: A failed cd leaves the folder and the status alone
    stage: Builtins
    hint: Builtins never change the status.
    files: {d/: ""}
    given:
      - type: cd d
    steps:
      - type: cd nowhere
      - type: status
      - expect: {message: status_exited, status: 0}
      - type: pwd
      - expect: "{dir}/d"

  - name: A blank line does not run the last builtin again
    stage: Builtins
    hint: Clear the last line's words before you read the next, and test for none before you look for a builtin.
    given:
      - type: status
      - expect: {message: status_exited, status: 0}
    steps:
      - type: ""
      - silent: both
      - type: "# nothing"
      - silent: both

  - name: A word that only resembles a builtin is a program
    stage: Builtins
    hint: Compare the whole first word, with strcmp, and no other word.
    files: {bin/cdx: &program "#!/bin/sh\necho ran \"$@\"\n", bin/exits: *program, bin/statusx: *program, bin/stat: *program, bin/e: *program}
    env: {PATH: "{dir}/bin:/usr/bin:/bin"}
    given:
      - type: status
      - expect: {message: status_exited, status: 0}
    steps:
      - type: cdx 1
      - expect: ran 1
      - type: exits 2
      - expect: ran 2
      - type: statusx 3
      - expect: ran 3
      - type: stat cd status
      - expect: ran cd status
      - type: e exit
      - expect: ran exit

  # tr takes no file's name, so it cannot pass by being given one.
  - name: Input comes from a file
    proves: "<"
    stage: Redirection
    hint: In the child, open the file and dup2 it onto descriptor 0.
    steps: &input-works
      - type: tr a-z A-Z < in
      - expect: FROM THE FILE

  - name: An input redirection holds for its own line only
    stage: Redirection
    hint: Redirect in the child, and forget a line's files before you read the next.
    given: *input-works
    steps:
      - type: ./hold a
      - {tell: a, do: read}
      - type: typed for the child
      - expect: typed for the child

  - name: Output goes to a new file, and only for that command
    proves: ">"
    stage: Redirection
    hint: Redirect in the child, and give open a mode.
    steps:
      - type: echo to the file > new
      - file: {name: new, content: "to the file\n"}
      - type: cat new
      - expect: to the file
      - type: echo to the same file > new
      - file: {name: new, content: "to the same file\n"}

  - name: Output replaces what the file held
    stage: Redirection
    hint: Open with O_TRUNC, or the end of the old text stays.
    steps:
      - type: echo new > old
      - file: {name: old, content: "new\n"}

  - name: Input and output are redirected together, in either order
    stage: Redirection
    hint: Go through all the words; do not stop at the first operator.
    steps:
      - type: tr a-z A-Z < in > one
      - file: {name: one, content: "FROM THE FILE\n"}
      - type: tr a-z A-Z > two < in
      - file: {name: two, content: "FROM THE FILE\n"}

  - name: A missing input file is an error with status 1
    stage: Redirection
    hint: Check what open returns, print a message, set the status to 1, and do not run the command.
    given: *input-works
    steps:
      - type: touch ran < missing
      - expect: {message: input_failed}
      - file: {name: ran, absent: true}
      - type: status
      - expect: {message: status_exited, status: 1}

  - name: An output file that cannot be made is an error with status 1
    stage: Redirection
    hint: Check what open returns, print a message, set the status to 1, and do not run the command.
    steps:
      - type: touch ran > nowhere/f
      - expect: {message: output_failed}
      - file: {name: ran, absent: true}
      - type: status
      - expect: {message: status_exited, status: 1}

  - name: exit ends the remaining children
    stage: Background jobs
    hint: Keep the pids of all background children, and kill them before you exit.
    given:
      - type: ./hold a &
      - type: ./hold b &
      - type: ./hold c &
      - type: ./hold d &
      - release: b
      - type: "true"
    steps:
      - type: exit
      - exit: any
      - assert: {job: a, state: ended}
      - assert: {job: c, state: ended}
      - assert: {job: d, state: ended}

  - name: A child that ends just before the shell sleeps still wakes it
    stage: Long sessions
    hint: The child's signal came after your test and before the sleep. A blocking waitpid cannot miss it.
    steps:
      - {type: ./hold a, race: signal-first}
      - release: a
      - type: echo woke up
      - expect: woke up

  - name: An ordinary session prints nothing but what is asked for
    stage: Long sessions
    hint: Print an error only when a call has failed, and take your debugging prints out. A foreground command that exits is not reported.
    extra_output: false
    files: {d/: ""}
    steps:
      - type: echo one
      - expect: one
      - type: "false"
      - type: cd d
      - type: cd
      - type: cd {dir}
      - type: cat < in > out
      - type: ./hold a &
      - expect: {message: background_started, pid: a}
      - type: cat out
      - expect: from the file
      - release: a
      - type: "true"
      - expect: {message: child_exited, pid: a}
      - type: status
      - expect: {message: status_exited, status: 0}

  - name: The shell works the same after many commands
    stage: Long sessions
    hint: Close in the shell whatever you open there, and reap every child.
    given:
      - {type: "cat < in > out", times: 12}
      - {type: "true &", times: 12}
      - type: "true"
    steps:
      - type: cat out
      - expect: from the file
      - assert: {zombies: 0, tidy: true}

  - name: The shell rests while it waits
    basis: gosh # The handout does not forbid a loop.
    steps:
      - type: ./hold a
      - await: a
      - assert: {idle: true}

  - name: The errors are worded as in the handout's example
    basis: gosh
    steps:
      - type: cat < missing
      - {expect: {message: input_failed, file: missing}, words: true}
      - type: cat > nowhere/f
      - {expect: {message: output_failed, file: nowhere/f}, words: true}
      - type: badfile
      - {expect: {message: exec_failed, name: badfile}, words: true}

  - name: End of input is exit
    basis: gosh
    steps:
      - type: ./hold a &
      - await: a
      - close: input
      - exit: 0
      - assert: {job: a, state: ended}
