version: 1
cases:
  - name: A program is looked for in PATH
    hint: The guide asks for execvp, which searches PATH; execve does not.
    steps:
      - type: echo found it
      - expect: found it

  - name: A script without an interpreter line is given to sh
    hint: execvp does this by itself when execve fails with ENOEXEC.
    files: {plain: "# no interpreter line\necho from sh\n"}
    steps:
      - type: ./plain
      - expect: from sh

  - name: An unknown name is not found
    hint: When execvp returns, the child prints the name and exits.
    steps:
      - type: blob
      - expect: "blob: Command not found"

  - name: quit refuses while a job is stopped, every time
    hint: Before exiting, look for a stopped job in the table; if there is one, print a message and return.
    extra_output: true
    steps:
      - type: ./hold a
      - await: a
      - {signal: STOP, to: a}
      - assert: {job: a, state: stopped}
      - type: quit
      - type: quit
      - type: /bin/echo still here
      - expect: still here

  - name: quit says why it stays
    basis: gosh
    steps:
      - type: ./hold a
      - {signal: STOP, to: a}
      - expect: "Job [1] ({a.pid}) stopped by signal 19"
      - type: quit
      - expect: There are stopped jobs

  - name: An unknown job is named as it was typed
    hint: >-
      Print the argument itself, with its percent sign, then ": No such job".
    steps:
      - type: fg %2
      - {expect: "%2: No such job", or: ["fg %2: No such job", "fq %2: No such job"]}
      - type: bg %7
      - {expect: "%7: No such job", or: ["bg %7: No such job"]}

  - name: A job id that is no number is an unknown job
    basis: reference
    hint: Anything that starts with a percent sign is a job id; atoi gives 0 for the rest, and there is no job 0.
    steps:
      - type: fg %a
      - expect: "{/(fg |fq )?/}%a: No such job"
      - type: fg %0
      - expect: "{/(fg |fq )?/}%0: No such job"
      - type: fg %
      - expect: "{/(fg |fq )?/}%: No such job"
