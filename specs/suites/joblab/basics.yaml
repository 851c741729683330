version: 1
cases:
  - name: The prompt is printed, on a pipe too, and again after a blank line
    hint: Print the prompt and call fflush before each read. A blank line only brings a new prompt.
    exact_prompts: true
    steps:
      - prompt: "{prompt}"
      - type: ""
      - prompt: "{prompt}"
      - type: "   "
      - prompt: "{prompt}"

  - name: The flag -p turns the prompt off
    basis: reference
    hint: The course's driver passes -p, and expects no prompt at all.
    args: [-p]
    exact_prompts: true
    steps:
      - type: /bin/echo no prompt
      - expect: no prompt

  - name: The flag -h prints the usage and exits with 1
    basis: reference
    hint: Leave the starter code's usage function as it is.
    args: [-h]
    steps:
      - expect: &usage
          - "Usage: shell [-hvp]"
          - "   -h   print this message"
          - "   -v   print additional diagnostic information"
          - "   -p   do not emit a command prompt"
      - exit: 1

  - name: An unknown flag is named, and the usage follows
    basis: reference
    hint: getopt names the flag; the default branch then calls usage.
    args: [-x]
    steps:
      - expect: "{any}x{any}"
      - expect: *usage
      - exit: 1

  - name: With -vp the shell still runs commands
    hint: What -v prints is up to you, but it must not change what the shell does.
    args: [-vp]
    extra_output: true
    steps:
      - type: /bin/echo verbose run
      - expect: verbose run

  - name: quit ends the shell
    hint: builtin_cmd calls exit(0) for quit.
    steps:
      - type: quit
      - exit: 0
      - silent: both

  - name: End of input ends the shell
    hint: fgets returns NULL at end of input. A shell that does not check for that loops for ever.
    steps:
      - close: input
      - exit: 0
      - silent: both

  - name: End of input neither waits for jobs nor signals them
    basis: reference
    hint: At end of input just exit; background jobs live on.
    steps:
      - type: ./hold a &
      - await: a
      - close: input
      - exit: 0
      - assert: {job: a, state: running}

  - name: quit exits although a job is running
    basis: reference
    hint: Running jobs do not hold quit back.
    steps:
      - type: ./hold a &
      - await: a
      - type: quit
      - exit: 0

  - name: A program gets its arguments, split at blanks
    hint: Pass parseline's argv on unchanged; it ends with NULL.
    steps:
      - type: "  ./hold   a  one   two "
      - assert: {job: a, args: [./hold, a, one, two]}

  - name: Single quotes keep a word together
    basis: reference
    hint: parseline does this; leave it as it is.
    steps:
      - type: ./hold a 'one  two' three
      - assert: {job: a, args: [./hold, a, "one  two", three]}

  - name: Other shells' special characters are plain text
    basis: reference
    hint: This shell has no variables, wildcards, pipes or redirection. Do not use system().
    steps:
      - type: '/bin/echo "a" \046 $HOME * ; | < > # b&'
      - expect: '"a" \046 $HOME * ; | < > # b&'

  - name: A program gets the shell's environment
    hint: Give execve the variable environ as its third argument.
    env: {COURSE: systems}
    steps:
      - type: /usr/bin/printenv COURSE
      - expect: systems

  - name: A program's errors go to standard output
    basis: reference
    hint: The starter code calls dup2(1, 2) at the start of main; leave it there.
    merged: false
    steps:
      - type: /bin/cat no-such-file
      - expect: "{any}no-such-file{any}"

  - name: A program that cannot be run is not found
    hint: When exec returns, print the name as it was given, and "Command not found".
    files: {data: "not a program\n"}
    steps:
      - type: ./bogus
      - expect: "./bogus: Command not found"
      - type: ./data
      - expect: "./data: Command not found"

  - name: A child whose exec fails exits
    hint: After a failed exec the child must call exit. If it returns, it goes on as a second shell.
    steps:
      - type: ./bogus
      - assert: {children: 0}

  - name: A background program that cannot be run is still announced as a job
    basis: reference
    hint: The parent prints the job's line without knowing whether the exec will work.
    steps:
      - type: ./bogus &
      - expect: ["[{int}] ({gone.pid}) ./bogus &", "./bogus: Command not found"]
        order: any

  - name: SIGQUIT ends the shell with a message
    basis: reference
    hint: Leave the starter code's sigquit_handler installed.
    steps:
      - signal: QUIT
      - expect: Terminating after receipt of SIGQUIT signal
      - exit: 1

  - name: There is no cd
    basis: gosh
    steps:
      - type: cd /
      - expect: "{any}cd: Command not found"

  - name: An unclosed quote is an error
    basis: gosh
    steps:
      - type: /bin/echo 'one two
      - expect: "Syntax error: unclosed quote"

  - name: A line of an ampersand alone does nothing
    basis: gosh # The reference does nothing too, but the lab's own skeleton leaves it to chance.
    steps:
      - type: "&"
      - silent: both

  - name: The flag -v tells of each job added, signal forwarded and child reaped
    basis: gosh
    args: [-v]
    steps:
      - type: ./hold a
      - expect: "Added job [1] {a.pid} ./hold a"
      - press: ctrl-c
      - expect:
          - "Forwarded signal 2 to job [1] ({a.pid})"
          - "Reaped job [1] ({a.pid})"
          - "Job [1] ({a.pid}) terminated by signal 2"
