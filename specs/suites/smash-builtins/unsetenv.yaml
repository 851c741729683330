version: 2
messages:
  unsetenv_no_name: "smash error: unsetenv: not enough arguments"
  unsetenv_unknown: "smash error: unsetenv: {name} does not exist"
defaults:
  stage: More builtins
  env: {ONE: first, ONE_MORE: longer, TWO: second, THREE: third, EMPTY: ""}
cases:
  - name: unsetenv takes each variable from later programs
    proves: unsetenv
    hint: Remove the entry from environ, in the shell's own process. Match the name up to its "=".
    given:
      - type: printenv ONE
      - expect: first
    steps:
      - type: unsetenv ONE THREE
      - silent: both
      - type: printenv ONE THREE ONE_MORE TWO
      - absent: first
      - absent: third
      - expect: [longer, second]

  - name: unsetenv stops at the first variable that does not exist
    hint: Remove from the left; at an unknown name, print the error and return.
    steps:
      - type: unsetenv ONE NONE TWO NEITHER
      - {expect: {message: unsetenv_unknown, name: NONE}, words: true}
      - silent: both
      - type: printenv ONE TWO
      - absent: first
      - expect: second

  - name: A variable exists if its whole name does, whatever its value
    hint: Compare all of the name, up to the "=".
    steps:
      - type: unsetenv THR
      - expect: {message: unsetenv_unknown, name: THR}
      - type: unsetenv EMPTY
      - silent: both

  - name: unsetenv needs a name, and its errors go to standard error
    hint: Every error message goes to cerr.
    merged: false
    steps:
      - type: unsetenv
      - {expect: {message: unsetenv_no_name}, words: true, on: stderr}
      - type: unsetenv NONE
      - {expect: {message: unsetenv_unknown}, on: stderr}

  - name: A variable that has been removed does not exist
    basis: gosh
    steps:
      - type: unsetenv ONE ONE
      - expect: {message: unsetenv_unknown, name: ONE}
