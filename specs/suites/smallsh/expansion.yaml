version: 1
cases:
  # $$: 5
  - name: Two dollars are the shell's pid
    points: 3
    hint: Expand in the shell, before the fork; in the child getpid gives another number.
    steps:
      - type: echo $$ a$$b
      - expect: "{shell.pid} a{shell.pid}b"

  - name: Dollars pair up from the left
    points: 2
    hint: Make one pass, and go on after each parameter that you have replaced.
    steps:
      - type: echo $$$ $$$$ $${HOME}
      - expect: "{shell.pid}$ {shell.pid}{shell.pid} {shell.pid}{HOME}"

  # $?: 7
  - name: The status is 0 at first, then that of the last foreground command
    points: 3
    hint: Use WEXITSTATUS; the status from waitpid is not the exit status itself.
    steps:
      - type: echo $?
      - expect: "0"
      - type: ./hold a
      - {release: a, status: 42}
      - type: echo $?
      - expect: "42"

  - name: The status after a signal is 128 plus its number
    points: 2
    hint: Check WIFSIGNALED, and add 128 to WTERMSIG.
    steps:
      - type: ./hold a
      - {signal: TERM, to: a}
      - type: echo $?
      - expect: "143"

  - name: Blank lines, comments and background jobs leave the status alone
    points: 1
    hint: Only a foreground command or an error sets it.
    steps:
      - type: "false"
      - type: ""
      - type: "# nothing"
      - type: ./hold a &
      - {release: a, status: 7}
      - type: ""
      - type: echo $?
      - expect: "1"

  - name: A command that cannot be run is an error
    points: 1
    hint: After a failed exec the child must print a message on stderr and exit, not with 0. If it returns, it goes on as a second shell.
    steps:
      - type: no-such-command
      - {expect: "{text}", on: stderr}
      - assert: {children: 0}
      - type: echo $?
      - expect: '{/[1-9]\d*/}'

  # $!: 8
  - name: The last background pid is empty at first
    points: 2
    hint: Start it as an empty string, not as 0 or -1.
    steps:
      - type: echo [$!]
      - expect: "[]"

  - name: The last background pid is the newest background child's
    points: 4
    hint: Set it from fork's result in the parent.
    steps:
      - type: ./hold a &
      - type: echo $!
      - expect: "{a.pid}"
      - type: ./hold b &
      - type: echo $!
      - expect: "{b.pid}"

  - name: The last background pid outlasts the child and later commands
    points: 2
    hint: Neither reaping nor a foreground command changes it.
    steps:
      - type: ./hold a &
      - release: a
      - type: "true"
      - type: echo $!
      - expect: "{a.pid}"

  # ${parameter}: 15
  - name: A name in braces is its variable's value
    points: 6
    hint: Call getenv with the text between the braces.
    env: {COURSE: systems}
    steps:
      - type: echo ${COURSE} x${COURSE}y
      - expect: systems xsystemsy

  - name: An unset variable is empty, and still an argument
    points: 3
    hint: getenv returns NULL for it; treat that as "".
    steps:
      - type: ./hold a ${UNSET} x${UNSET}y ${}
      - assert: {job: a, args: [./hold, a, "", xy, ""]}

  - name: A value is neither split nor expanded again
    points: 3
    hint: Split first, then expand each word in a single pass.
    env: {TRICKY: "two  words $$ ${HOME}"}
    steps:
      - type: ./hold a ${TRICKY}
      - assert: {job: a, args: [./hold, a, "two  words $$ ${HOME}"]}

  - name: Anything else with a dollar is plain text
    points: 2
    hint: There are four forms and no others; an open brace with no closing one is not among them.
    steps:
      - type: echo $ $HOME ~/ "a ${HOME
      - expect: $ $HOME ~/ "a ${HOME

  - name: A name runs to the first closing brace
    points: 1
    basis: reference
    hint: Braces do not nest, and scanning goes on inside one that is never closed.
    steps:
      - type: echo ${${HOME}} ${a$$
      - expect: "} ${a{shell.pid}"

  # Several parameters: 5
  - name: Many parameters in many words
    points: 4
    hint: Go on scanning a word after each parameter, and do so for every word.
    env: {A: alpha, B: beta}
    steps:
      - type: echo ${A}$$${B}$? $?$!${A} -${B}-${B}-
      - expect: "alpha{shell.pid}beta0 0alpha -beta-beta-"

  - name: Backslashes are gone before expansion
    points: 1
    basis: reference
    hint: Splitting removes them, so they do not protect a dollar.
    steps:
      - type: echo \$\$
      - expect: "{shell.pid}"
