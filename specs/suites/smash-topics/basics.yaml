version: 2
defaults: {stage: First builtins}
cases:
  - name: The prompt is printed, on a pipe too
    hint: Print the prompt before each read, with no newline after it.
    merged: false
    steps:
      - {prompt: {message: prompt}, words: true}
      - type: pwd
      - {prompt: {message: prompt}, words: true}

  - name: A blank line only brings a new prompt
    basis: reference
    hint: An empty line has no first word; check for that before you take a substring of it.
    given:
      - type: pwd
      - expect: "{dir}"
    steps:
      - type: ""
      - silent: both
      - type: "    "
      - silent: both
      - type: pwd
      - expect: "{dir}"

  - name: chprompt changes the prompt, and alone resets it
    hint: Use the first argument and ignore the rest; with none, go back to smash. The prompt stays until the next chprompt.
    steps:
      - type: chprompt hello there
      - {prompt: {message: prompt_changed, name: hello}, words: true}
      - type: pwd
      - {prompt: {message: prompt_changed, name: hello}, words: true}
      - type: "  chprompt   hi"
      - {prompt: {message: prompt_changed, name: hi}, words: true}
      - type: chprompt
      - {prompt: {message: prompt}, words: true}

  - name: chprompt does not change the error messages
    hint: chprompt changes only the prompt, not the start of an error or of showpid's line.
    given:
      - type: chprompt other
      - prompt: {message: prompt_changed, name: other}
    steps:
      - type: cd a b
      - absent: other error
      - expect: {message: cd_too_many}
      - type: showpid
      - absent: other pid

  - name: showpid prints the shell's pid, whatever its arguments
    hint: The pid is what getpid gives in the shell's own process. getppid, or getpid in a child, gives another.
    steps:
      - type: showpid
      - {expect: {message: showpid, pid: shell}, words: true}
      - type: "   showpid  1 2 3  "
      - {expect: {message: showpid, pid: shell}, words: true}

  - name: pwd prints the working folder, whatever its arguments
    hint: Call getcwd, with room for a long path.
    files: {a-folder-with-a-long-name-that-takes-up-room/and-another-folder-with-a-long-name-inside/: ""}
    steps:
      - type: pwd
      - expect: "{dir}"
      - type: pwd -a b
      - expect: "{dir}"
      - type: cd a-folder-with-a-long-name-that-takes-up-room
      - type: cd and-another-folder-with-a-long-name-inside
      - type: pwd
      - expect: "{dir}/a-folder-with-a-long-name-that-takes-up-room/and-another-folder-with-a-long-name-inside"

  - name: cd changes the folder for the shell and its children
    proves: cd
    hint: Call chdir in the shell's own process; in a child it does not last.
    files: {one/two/: ""}
    steps:
      - type: cd one/two
      - type: pwd
      - expect: "{dir}/one/two"
      - type: cd ..
      - type: /bin/pwd
      - expect: "{dir}/one"
      - type: cd {dir}
      - type: pwd
      - expect: "{dir}"

  - name: cd - swaps the last two folders in silence
    hint: Save the full path of the folder that you leave, also when the argument is "-".
    files: {one/two/: ""}
    steps:
      - type: cd one
      - type: cd two
      - type: cd -
      - silent: both
      - type: pwd
      - expect: "{dir}/one"
      - type: cd -
      - type: pwd
      - expect: "{dir}/one/two"
      - type: cd -
      - type: pwd
      - expect: "{dir}/one"

  - name: cd - needs an earlier cd
    hint: Keep the last folder yourself; the environment's OLDPWD is not it, and a cd that failed does not set it.
    env: {OLDPWD: /usr}
    steps:
      - type: cd -
      - {expect: {message: cd_no_oldpwd}, words: true}
      - silent: both
      - type: cd nowhere
      - type: cd -
      - {expect: {message: cd_no_oldpwd}, words: true}

  - name: cd takes one argument
    hint: Count the arguments before you use them, and return after the error.
    files: {one/: ""}
    steps:
      - type: cd one two
      - {expect: {message: cd_too_many}, words: true}
      - type: pwd
      - expect: "{dir}"

  - name: A failed cd is reported and changes neither folder
    hint: Use perror, and save the last folder only after chdir has succeeded.
    files: {one/: ""}
    given:
      - type: cd one
    steps:
      - type: cd nowhere
      - {expect: {message: call_failed, call: chdir, error: No such file or directory}, words: true}
      - type: cd -
      - type: pwd
      - expect: "{dir}"

  - name: A builtin drops a last ampersand, glued or not
    hint: Take the ampersand off before you look at the first word.
    files: {d/e/: ""}
    steps:
      - type: showpid&
      - expect: {message: showpid, pid: shell}
      - type: cd d &
      - type: "cd e&  "
      - type: pwd &
      - expect: "{dir}/d/e"

  - name: chprompt drops a glued ampersand
    hint: Take the ampersand off before you split the line.
    steps:
      - type: chprompt name&
      - absent: "name&"
      - prompt: {message: prompt_changed, name: name}

  - name: quit exits, whatever its other arguments
    hint: Only the argument "kill" means anything to quit.
    steps:
      - type: quit now
      - exit: 0
      - silent: both

  - name: An external command gets its arguments
    proves: programs
    stage: External commands
    hint: Fork, and give exec all the words, with a NULL after the last.
    steps:
      - type: "  ./hold a   one  two"
      - assert: {job: a, args: [./hold, a, one, two]}
      - release: a
      - type: hold b 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20
      - assert: {job: b, args: [hold, b, "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13", "14", "15", "16", "17", "18", "19", "20"]}
      - release: b
      - type: ./hold c
      - assert: {job: c, args: [./hold, c]}

  - name: Bash expands wildcards and quotes
    stage: External commands
    hint: Run a line with "*" or "?" as /bin/bash -c LINE.
    files: {a.txt: "", b.txt: ""}
    steps:
      - type: echo *.txt "x  y"
      - expect: a.txt b.txt x  y
      - type: echo ?.txt
      - expect: a.txt b.txt

  - name: A builtin's name must be the whole first word
    stage: External commands
    hint: Compare the whole word; "pwdx" is not pwd, and nor is a later word.
    files: {bin/cdx: &program "#!/bin/sh\necho ran \"$@\"\n", bin/pwdx: *program, bin/jobsx: *program, bin/fgx: *program, bin/quits: *program, bin/killer: *program, bin/show: *program}
    env: {PATH: "{dir}/bin:/usr/bin:/bin"}
    given:
      - type: chprompt name
      - prompt: {message: prompt_changed, name: name}
    steps:
      - type: cdx 1
      - expect: ran 1
      - type: pwdx 2
      - expect: ran 2
      - type: jobsx 3
      - expect: ran 3
      - type: fgx 4
      - expect: ran 4
      - type: quits 5
      - expect: ran 5
      - type: killer 6
      - expect: ran 6
      - type: show quit timeout cd
      - expect: ran quit timeout cd

  - name: An unknown command is an error, and its child exits
    id: basics/an-unknown-command-gets-bash-s-message
    stage: External commands
    hint: If exec returns, the child must exit, or it goes on as a second shell.
    steps:
      - type: no_such_command
      - expect: "{text}"
      - assert: {children: 0}

  - name: The shell waits for a foreground command
    stage: External commands
    hint: Call waitpid on that child, without WNOHANG.
    given:
      - type: ./hold a
      - await: a
    steps:
      - {type: echo second, ahead: true}
      - absent: second
      - {release: a, say: first}
      - expect: [first, second]
      - assert: {job: a, state: reaped}

  - name: The shell rests while it waits
    stage: External commands
    hint: A loop around waitpid with WNOHANG spins and burns the processor. Let waitpid block.
    given:
      - type: ./hold a
      - await: a
      - {type: echo too soon, ahead: true}
      - absent: too soon
    steps:
      - assert: {idle: true}

  - name: Errors go to standard error
    stage: Jobs
    hint: Every error message goes to cerr, not cout.
    merged: false
    steps:
      - type: cd one two
      - {expect: {message: cd_too_many}, on: stderr}
      - type: cd -
      - {expect: {message: cd_no_oldpwd}, on: stderr}
      - type: cd nowhere
      - {expect: {message: call_failed}, on: stderr}
      - type: fg
      - {expect: {message: fg_no_jobs}, on: stderr}
      - type: fg 7
      - {expect: {message: no_such_job}, or: {message: fg_no_jobs}, on: stderr}
      - type: fg x
      - {expect: "{text}", on: stderr}
      - type: kill
      - {expect: "{text}", on: stderr}
      - type: kill -9 7
      - {expect: "{text}", on: stderr}
      - type: showpid
      - expect: {message: showpid, pid: "{int}"}

  - name: Each command leads a process group of its own
    stage: Signals
    hint: Call setpgrp in the child, right after fork.
    steps:
      - type: ./hold a &
      - assert: {job: a, own_group: true}
      - type: ./hold b *
      - assert: {job: b, own_group: true}
      - release: b
      - {type: ./hold c, race: child-first}
      - assert: {job: c, own_group: true}

  - name: A child that ends before the shell goes on is not waited for
    stage: Long sessions
    hint: The child may end before fork returns in the parent; waitpid still reports it.
    steps:
      - {type: /bin/true, race: child-first}
      - type: echo went on
      - expect: went on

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
    hint: Print an error only when a call has failed, and take your debugging prints out. Only errors go to cerr.
    extra_output: false
    merged: false
    files: {d/: ""}
    steps:
      - silent: both
      - type: cd d
      - type: pwd
      - expect: "{dir}/d"
      - type: cd -
      - type: showpid
      - expect: {message: showpid, pid: "{int}"}
      - type: ./hold a&
      - type: ./hold b&
      - type: ./hold c&
      - type: ./hold d&
      - release: d
      - type: /bin/false
      - type: kill -18 2
      - expect: {message: signal_sent, pid: b}
      - type: fg 2
      - expect: {message: job_resumed, pid: b}
      - release: b
      - type: fg 3
      - expect: {message: job_resumed, pid: c}
      - press: ctrl-c
      - expect: [{message: got_ctrl_c}, {message: process_killed, pid: c}]
      - type: jobs
      - expect: {message: jobs_running, pid: a}
      - type: quit kill
      - expect: [{message: quit_killing}, {message: quit_killed_job, pid: a}]
      - exit: normal
      - silent: stderr

  - name: End of input exits
    basis: gosh
    steps:
      - close: input
      - exit: 0

  - name: Bad arguments with no message of their own quote the line
    basis: gosh
    needs: [head]
    steps:
      - type: " cd "
      - {expect: {message: bad_command, line: " cd "}, words: true}
      - type: head -x f
      - {expect: {message: bad_command, line: head -x f}, words: true}
      - type: ls |
      - {expect: {message: bad_command, line: ls |}, words: true}

  - name: Every line goes to bash, which words an unknown command
    basis: gosh
    needs: [bash-runs-all]
    steps:
      - type: no_such_command
      - expect: "{any}bash: {any}no_such_command: command not found"
      - type: echo "x  y"
      - expect: x  y

  - name: A deleted folder is reported and can be left
    basis: gosh
    files: {gone/: ""}
    steps:
      - type: cd gone
      - type: rmdir ../gone
      - type: pwd
      - {expect: {message: call_failed, call: getcwd, error: No such file or directory}, words: true}
      - type: cd /usr
      - type: pwd
      - expect: /usr
