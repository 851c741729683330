version: 1
cases:
  - name: A bare name is looked for in /bin
    hint: Put "/bin/" before a name that starts with neither a slash nor a dot.
    steps:
      - type: echo found it
      - expect: found it

  - name: The program gets its full name as its first argument
    hint: Replace argv[0] itself with the longer name; do not only pass it to execve.
    steps:
      - type: cat /proc/self/cmdline newline
      - expect: "/bin/cat\0/proc/self/cmdline\0newline\0"
    files: {newline: "\n"}

  - name: A name that is not in /bin is reported with that folder
    basis: reference
    hint: The message prints argv[0] after "/bin/" has been put before it.
    steps:
      - type: no-such-program
      - expect: "/bin/no-such-program: Command not found"

  - name: Only /bin is searched
    hint: Call execve, not execvp; this shell's PATH is the one folder /bin.
    extra_output: true
    steps:
      - type: hold a
      - expect: "hold: Command not found"

  - name: A job's line shows the name as it was typed
    basis: reference
    hint: Store the command line, not the arguments with "/bin/" added.
    steps:
      - type: sleep 600 &
      - {await: a, command: sleep 600}
      - expect: "[1] ({a.pid}) sleep 600 &"
