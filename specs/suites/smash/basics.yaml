version: 1
cases:
  - name: The prompt is printed, on a pipe too
    hint: Print "smash> ", with one space and no newline, before each read.
    exact_prompts: true
    merged: false
    steps:
      - prompt: "smash> "
      - type: /bin/true
      - prompt: "smash> "

  - name: A blank line only brings a new prompt
    basis: reference
    hint: An empty line has no first word; check for that before you take a substring of it.
    steps:
      - type: ""
      - type: "    "
      - type: echo alive
      - expect: alive

  - name: chprompt changes the prompt, and alone resets it
    hint: Use the first argument and ignore the rest; with none, go back to smash.
    exact_prompts: true
    steps:
      - prompt: "{prompt}"
      - type: chprompt hello there
      - prompt: "hello> "
      - type: chprompt
      - prompt: "smash> "

  - name: chprompt does not change the error messages
    hint: Errors always start with "smash error".
    extra_output: true
    steps:
      - type: chprompt other
      - type: cd a b
      - expect: "smash error: cd: too many arguments"

  - name: showpid prints the shell's pid, whatever its arguments
    hint: A builtin runs in the shell itself, with no fork.
    steps:
      - type: showpid
      - expect: smash pid is {shell.pid}
      - type: "   showpid  1 2 3  "
      - expect: smash pid is {shell.pid}

  - name: pwd prints the working folder, whatever its arguments
    hint: Call getcwd.
    steps:
      - type: pwd
      - expect: "{dir}"
      - type: pwd a b
      - expect: "{dir}"

  - name: A builtin drops a last ampersand, glued or not
    hint: Take the ampersand off before you look at the first word.
    files: {d/: ""}
    steps:
      - type: showpid&
      - expect: smash pid is {shell.pid}
      - type: cd d &
      - type: pwd &
      - expect: "{dir}/d"

  - name: chprompt drops a glued ampersand
    hint: Take the ampersand off before you split the line.
    exact_prompts: true
    steps:
      - prompt: "{prompt}"
      - type: chprompt a&
      - prompt: "a> "

  - name: A builtin's name must be the whole first word
    hint: Compare the whole word; "pwdx" is not pwd.
    files: {bin/cdx: "#!/bin/sh\necho external\n"}
    env: {PATH: "{dir}/bin:/usr/bin:/bin"}
    steps:
      - type: cdx
      - expect: external

  - name: cd changes the folder for the shell and its children
    hint: Call chdir in the shell's own process; in a child it does not last.
    files: {one/two/: ""}
    steps:
      - type: cd one/two
      - type: pwd
      - expect: "{dir}/one/two"
      - type: cd ..
      - type: /bin/pwd
      - expect: "{dir}/one"

  - name: cd - swaps the last two folders in silence
    hint: Save the full path of the folder that you leave, also when the argument is "-".
    files: {one/: ""}
    steps:
      - type: cd one
      - type: cd -
      - type: pwd
      - expect: "{dir}"
      - type: cd -
      - type: pwd
      - expect: "{dir}/one"

  - name: cd - needs an earlier cd
    hint: Keep the last folder yourself; the environment's OLDPWD is not it.
    env: {OLDPWD: /usr}
    steps:
      - type: cd -
      - expect: "smash error: cd: OLDPWD not set"

  - name: cd takes one argument
    hint: Count the arguments before you use them.
    steps:
      - type: cd one two
      - expect: "smash error: cd: too many arguments"

  - name: A failed cd is reported and changes neither folder
    hint: Use perror, and save the last folder only after chdir has succeeded.
    files: {one/: ""}
    steps:
      - type: cd one
      - type: cd nowhere
      - expect: "smash error: chdir failed: No such file or directory"
      - type: cd -
      - type: pwd
      - expect: "{dir}"

  - name: Errors go to standard error
    hint: Every line that starts with "smash error" goes to cerr, not cout.
    merged: false
    steps:
      - type: cd one two
      - {expect: "smash error: {text}", on: stderr}
      - type: fg
      - {expect: "smash error: {text}", on: stderr}
      - type: bg
      - {expect: "smash error: {text}", on: stderr}
      - type: kill
      - {expect: "smash error: {text}", on: stderr}
      - type: head
      - {expect: "smash error: {text}", on: stderr}
      - silent: stdout

  - name: quit exits, whatever its other arguments
    hint: Only the argument "kill" means anything to quit.
    steps:
      - type: quit now
      - exit: 0
      - silent: both

  - name: An external command gets its arguments
    hint: Give bash the whole line as the one argument after -c.
    steps:
      - type: "  ./hold a   one  two"
      - assert: {job: a, args: [./hold, a, one, two]}

  - name: Bash expands wildcards and quotes
    hint: Run external commands as /bin/bash -c LINE.
    files: {a.txt: "", b.txt: ""}
    steps:
      - type: echo *.txt ?.txt "x  y"
      - expect: a.txt b.txt a.txt b.txt x  y

  - name: An unknown command gets bash's message
    basis: reference
    hint: Leave it to bash; print nothing yourself.
    steps:
      - type: no_such_command
      - expect: "{any}bash: {any}no_such_command: command not found"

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

  - name: Each command leads a process group of its own
    hint: Call setpgrp in the child, right after fork.
    steps:
      - type: ./hold a &
      - assert: {job: a, own_group: true}
      - type: ./hold b
      - assert: {job: b, own_group: true}

  - name: A child that ends before the shell goes on is not waited for
    hint: The child may end before fork returns in the parent; waitpid still reports it.
    steps:
      - {type: /bin/true, race: child-first}
      - type: echo went on
      - expect: went on

  - name: End of input exits
    basis: gosh
    steps:
      - close: input
      - exit: 0

  - name: Bad arguments with no message of their own quote the line
    basis: gosh
    steps:
      - type: " cd "
      - expect: 'smash error:> " cd "'
      - type: head -x f
      - expect: 'smash error:> "head -x f"'
      - type: ls |
      - expect: 'smash error:> "ls |"'

  - name: A deleted folder is reported and can be left
    basis: gosh
    files: {gone/: ""}
    steps:
      - type: cd gone
      - type: rmdir ../gone
      - type: pwd
      - expect: "smash error: getcwd failed: No such file or directory"
      - type: cd /
      - type: pwd
      - expect: /
