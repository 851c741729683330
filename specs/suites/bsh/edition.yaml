version: 2
defaults: {stage: Foreground jobs}
cases:
  - name: A bare name is looked for in /bin
    hint: Put "/bin/" before a name that starts with neither a slash nor a dot.
    steps:
      - type: printf %s\n first
      - expect: first
      - type: echo second
      - expect: second

  - name: The program gets its full name as its first argument
    hint: Replace argv[0] itself with the longer name; do not only pass it to execve.
    files: {newline: "\n"}
    steps:
      - type: cat /proc/self/cmdline newline
      - expect: "/bin/cat\0/proc/self/cmdline\0newline\0"

  - name: A name that is not in /bin is reported with that folder
    basis: reference
    hint: The message prints argv[0] after "/bin/" has been put before it.
    steps:
      - type: no-such-program one
      - expect: {message: command_not_found, name: /bin/no-such-program}

  - name: Only /bin is searched
    hint: Call execve, not execvp; this shell's PATH is the one folder /bin.
    given:
      - type: echo one
      - expect: one
    steps:
      - type: hold a
      - expect: {message: command_not_found, name: hold}

  - name: A job's line shows the name as it was typed
    stage: Background jobs
    basis: reference
    hint: Store the command line, not the arguments with "/bin/" added.
    steps:
      - type: sleep 600 &
      - {await: a, command: sleep 600}
      - absent: /bin/sleep
      - expect: {message: job_started, pid: a, line: sleep}
