version: 1
defaults:
  files: {in: "from the file\n", old: "a much longer old line\n"}
cases:
  - name: The prompt is a colon, on a pipe too
    hint: Print it and call fflush before each read.
    exact_prompts: true
    steps:
      - prompt: ": "
      - type: "true"
      - prompt: ": "

  - name: Blank lines and comments do nothing
    hint: A line that starts with "#" is a comment.
    steps:
      - type: ""
      - type: "# echo not this"
      - type: "#echo nor this"
      - type: echo this
      - expect: this

  - name: A hash later in the line is text
    hint: There are no comments in the middle of a line.
    steps:
      - type: "echo a # b"
      - expect: "a # b"

  - name: A command is found in PATH and gets its arguments
    hint: Use execvp, with a NULL after the last argument.
    steps:
      - type: hold a one two
      - assert: {job: a, args: [hold, a, one, two]}

  - name: Quotes, pipes and an inner ampersand are text
    hint: Only a last "&", and "<" and ">" as whole words, mean anything.
    steps:
      - type: echo "a b" | c & d
      - expect: '"a b" | c & d'

  - name: Two dollars are the shell's pid, and nothing else is expanded
    hint: Replace each pair, from the left, also inside a word.
    steps:
      - type: echo $$ a$$b $$$ $ $? ${HOME}
      - expect: "{shell.pid} a{shell.pid}b {shell.pid}$ $ $? ${HOME}"

  - name: The shell waits for a foreground command
    hint: Call waitpid on that child, without WNOHANG.
    steps:
      - type: ./hold a
      - await: a
      - {type: echo second, ahead: true}
      - {release: a, say: first}
      - expect: [first, second]

  - name: The shell rests while it waits
    hint: A loop around waitpid with WNOHANG spins and burns the processor. Let waitpid block.
    steps:
      - type: ./hold a
      - await: a
      - assert: {idle: true}

  - name: A command that cannot be run is an error with status 1
    hint: After a failed exec the child must print a message and exit(1). If it returns, it goes on as a second shell.
    steps:
      - type: no-such-command
      - expect: "{text}"
      - assert: {children: 0}
      - type: status
      - expect: exit value 1

  - name: Input comes from a file
    hint: In the child, open the file and dup2 it onto descriptor 0.
    steps:
      - type: cat < in
      - expect: from the file

  - name: Output goes to a new file, and only for that command
    hint: Redirect in the child, and give open a mode.
    steps:
      - type: echo to the file > new
      - file: {name: new, content: "to the file\n"}
      - type: cat new
      - expect: to the file

  - name: Output replaces what the file held
    hint: Open with O_TRUNC, or the end of the old text stays.
    steps:
      - type: echo new > old
      - file: {name: old, content: "new\n"}

  - name: Input and output are redirected together, in either order
    hint: Go through all the words; do not stop at the first operator.
    steps:
      - type: cat < in > one
      - file: {name: one, content: "from the file\n"}
      - type: cat > two < in
      - file: {name: two, content: "from the file\n"}

  - name: A missing input file is an error with status 1
    hint: Check what open returns, and do not run the command.
    steps:
      - type: cat < missing
      - expect: "{text}"
      - type: status
      - expect: exit value 1

  - name: An output file that cannot be made is an error with status 1
    hint: Check what open returns, and do not run the command.
    steps:
      - type: touch ran > nowhere/f
      - expect: "{text}"
      - type: status
      - expect: exit value 1
      - file: {name: ran, absent: true}

  - name: The errors are worded as in the handout's example
    basis: gosh
    steps:
      - type: cat < missing
      - expect: cannot open missing for input
      - type: cat > nowhere/f
      - expect: cannot open nowhere/f for output
      - type: badfile
      - expect: "badfile: no such file or directory"

  - name: status starts at 0
    hint: Before any foreground command it prints exit value 0.
    steps:
      - type: status
      - expect: exit value 0

  - name: status gives the last exit value
    hint: Use WEXITSTATUS; the status from waitpid is not the exit value itself.
    steps:
      - type: ./hold a
      - {release: a, status: 42}
      - type: status
      - expect: exit value 42

  - name: status gives the signal that ended the last command
    hint: Check WIFSIGNALED, and print WTERMSIG.
    steps:
      - type: ./hold a
      - {signal: TERM, to: a}
      - expect: "{any}15"
      - type: status
      - expect: terminated by signal 15

  - name: Builtins leave the status alone and ignore an ampersand
    hint: status is about the last foreground command that was not a builtin.
    steps:
      - type: "false"
      - type: cd /
      - type: status &
      - type: status
      - expect: [exit value 1, exit value 1]

  - name: cd changes the shell's folder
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
    hint: Use getenv("HOME").
    files: {home/: ""}
    env: {HOME: "{dir}/home"}
    steps:
      - type: cd
      - type: pwd
      - expect: "{dir}/home"

  - name: A failed cd leaves the folder and the status alone
    hint: Builtins never change the status.
    extra_output: true
    steps:
      - type: cd nowhere
      - type: status
      - expect: exit value 0
      - type: pwd
      - expect: "{dir}"

  - name: exit ends the shell
    hint: exit is a builtin; do not fork for it.
    steps:
      - type: exit
      - exit: normal

  - name: exit ends the remaining children
    hint: Keep the pids of background children, and kill them before you exit.
    steps:
      - type: ./hold a &
      - type: ./hold b &
      - await: a
      - await: b
      - type: exit
      - exit: any
      - assert: {job: a, state: ended}
      - assert: {job: b, state: ended}

  - name: End of input is exit
    basis: gosh
    steps:
      - type: ./hold a &
      - await: a
      - close: input
      - exit: 0
      - assert: {job: a, state: ended}
