version: 1
cases:
  # exit: 5
  - name: exit ends the shell with its argument
    points: 2
    hint: exit is a builtin; do not fork for it.
    steps:
      - type: exit 37
      - exit: 37
      - silent: both

  - name: exit alone uses the last status
    points: 1
    hint: With no argument it is as if $? had been given.
    steps:
      - type: ./hold a
      - {release: a, status: 5}
      - type: exit
      - exit: 5

  - name: exit refuses what is not one integer
    points: 1
    hint: Use strtol, and check that it reached the end of the word. Then print a message, set $? and go on.
    steps:
      - type: exit 3x
      - {expect: "{text}", on: stderr}
      - type: exit 1 2
      - {expect: "{text}", on: stderr}
      - type: echo $?
      - expect: '{/[1-9]\d*/}'

  - name: End of input exits with the last status, and leaves children alone
    points: 1
    hint: getline returns -1 at end of input; that is an implied "exit $?". A shell that does not check loops for ever.
    steps:
      - type: ./hold a &
      - type: ./hold b
      - await: a
      - {release: b, status: 9}
      - close: input
      - exit: 9
      - silent: stdout
      - assert: {job: a, state: running}

  # cd: 10
  - name: cd changes the shell's folder
    points: 4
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
    points: 3
    hint: Use getenv("HOME").
    files: {home/: ""}
    env: {HOME: "{dir}/home"}
    steps:
      - type: cd
      - type: pwd
      - expect: "{dir}/home"

  - name: A failed cd is an error
    points: 2
    hint: Check what chdir returns; print a message on stderr and set $?.
    steps:
      - type: cd nowhere
      - {expect: "{text}", on: stderr}
      - type: echo $?
      - expect: '{/[1-9]\d*/}'

  - name: cd takes at most one argument
    points: 1
    hint: More is an error, and the folder stays as it is.
    files: {one/: ""}
    steps:
      - type: cd one two
      - {expect: "{text}", on: stderr}
      - type: echo $?
      - expect: '{/[1-9]\d*/}'
      - type: pwd
      - expect: "{dir}"

  - name: A successful cd keeps the status
    basis: gosh
    steps:
      - type: "false"
      - type: cd /
      - type: echo $?
      - expect: "1"
