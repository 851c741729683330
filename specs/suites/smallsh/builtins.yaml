version: 2
defaults: {stage: Builtins}
cases:
  # exit: 5
  - name: exit ends the shell with its argument
    proves: exit
    points: 1.5
    hint: exit is a builtin; do not fork for it.
    steps:
      - type: exit 255
      - exit: 255

  - name: exit 0 is not taken for an error, or for no argument
    points: 0.5
    hint: atoi gives 0 for "0" and for a word alike; use strtol, and look at where it stopped.
    given:
      - type: "false"
    steps:
      - type: exit 0
      - exit: 0

  - name: exit alone uses the last status
    points: 1
    hint: With no argument it is as if $? had been given.
    given:
      - type: ./hold a
      - {release: a, status: 5}
    steps:
      - type: exit
      - exit: 5

  - name: exit refuses what is not one integer
    points: 1
    hint: Use strtol, and check that it reached the end of the word. Then print a message, set $? and go on.
    steps:
      - type: exit x
      - {expect: {message: exit_not_integer}, on: stderr}
      - type: echo status=$?
      - expect: status={nonzero}
      - type: exit 3x
      - {expect: {message: exit_not_integer}, on: stderr}
      - type: exit 1 2
      - {expect: {message: too_many_arguments}, on: stderr}
      - type: echo status=$?
      - expect: status={nonzero}
      - type: exit 3
      - exit: normal

  - name: End of input exits with the last status, and leaves children alone
    points: 1
    hint: getline returns -1 at end of input; that is an implied "exit $?". A shell that does not check loops for ever.
    given:
      - type: ./hold a &
      - type: ./hold b
      - await: a
      - {release: b, status: 9}
    steps:
      - close: input
      - exit: 9
      - silent: stdout
      - assert: {job: a, state: running}

  # cd: 10
  - name: cd changes the shell's folder
    proves: cd
    points: 3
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

  - name: A failed cd is an error
    points: 2
    hint: Check what chdir returns; print a message on stderr and set $?.
    files: {one/: ""}
    given: &cd-works
      - type: cd one
      - type: pwd
      - expect: "{dir}/one"
    steps:
      - type: cd nowhere
      - {expect: {message: cd_failed}, on: stderr}
      - type: echo status=$?
      - expect: status={nonzero}

  - name: cd takes at most one argument
    points: 1
    hint: More is an error, and the folder stays as it is.
    files: {one/two/: ""}
    given: *cd-works
    steps:
      - type: cd two three
      - {expect: {message: too_many_arguments}, on: stderr}
      - type: echo status=$?
      - expect: status={nonzero}
      - type: pwd
      - expect: "{dir}/one"

  - name: A word that only resembles a builtin is a program
    points: 1
    hint: Compare the whole first word, with strcmp, and no other word.
    files: {one/: "", bin/cdx: &program "#!/bin/sh\necho ran \"$@\"\n", bin/exits: *program, bin/ex: *program, bin/c: *program}
    env: {PATH: "{dir}/bin:/usr/bin:/bin"}
    given: *cd-works
    steps:
      - type: cdx 1
      - expect: ran 1
      - type: exits 2
      - expect: ran 2
      - type: ex 3
      - expect: ran 3
      - type: c cd exit
      - expect: ran cd exit

  - name: A successful cd keeps the status
    basis: gosh
    steps:
      - type: "false"
      - type: cd /
      - type: echo status=$?
      - expect: status=1
