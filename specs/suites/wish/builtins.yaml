version: 2
defaults:
  stage: Builtins
  files: {one/two/: ""}
cases:
  - name: exit ends the shell with 0
    proves: exit
    hint: Call exit(0) in the shell's own process.
    given:
      - type: echo works
      - expect: works
    steps:
      - type: "  exit  "
      - exit: 0

  - name: exit with an argument is the error, and the shell stays
    hint: Count the arguments, and do not exit after the error.
    steps:
      - type: exit 1
      - expect: {message: error}
      - silent: both
      - type: echo still
      - expect: still

  - name: cd changes the folder, in silence
    proves: cd
    hint: Call chdir in the shell's own process; in a child it does not last.
    steps:
      - type: cd one/two
      - silent: both
      - type: pwd
      - expect: "{dir}/one/two"
      - type: cd ..
      - type: pwd
      - expect: "{dir}/one"

  - name: cd needs exactly one argument
    hint: With none, or with two, print the error and change nothing.
    given:
      - type: cd one
      - silent: both
    steps:
      - type: cd
      - expect: {message: error}
      - silent: both
      - type: cd two two
      - expect: {message: error}
      - silent: both
      - type: pwd
      - expect: "{dir}/one"

  - name: A cd that fails is the error
    hint: Check what chdir returns.
    given:
      - type: cd one
      - silent: both
    steps:
      - type: cd nowhere
      - expect: {message: error}
      - silent: both

  - name: A word that only resembles a builtin is a program
    hint: Compare the whole of the first word, and no other.
    steps:
      - type: exits
      - expect: {message: error}
      - type: cdx one
      - expect: {message: error}
      - type: paths
      - expect: {message: error}
      - type: echo exit cd path
      - expect: exit cd path

  - name: Builtins work with an empty path
    stage: Paths
    hint: Look for a builtin before you look at the path.
    given:
      - type: path
      - silent: both
    steps:
      - type: cd one
      - silent: both
      - type: cd two
      - silent: both
      - type: exit
      - exit: 0

  - name: A redirected builtin is the error, and does not run
    basis: gosh
    steps:
      - type: exit > f
      - expect: {message: error}
      - file: {name: f, absent: true}
