version: 2
defaults: {stage: Expansion}
cases:
  # $$: 5
  - name: Two dollars are the shell's pid
    proves: "$$"
    points: 3
    hint: Expand in the shell, before the fork; in the child getpid gives another number.
    steps:
      - type: echo $$ a$$b
      - expect: "{shell.pid} a{shell.pid}b"
      - type: echo again $$
      - expect: again {shell.pid}

  - name: Dollars pair up from the left
    points: 2
    hint: Make one pass, and go on after each parameter that you have replaced.
    steps:
      - type: echo $$$ $$$$ $${HOME}
      - expect: "{shell.pid}$ {shell.pid}{shell.pid} {shell.pid}{HOME}"

  # $?: 7
  - name: The status is 0 at first, then that of the last foreground command
    proves: "$?"
    points: 3
    hint: Use WEXITSTATUS; the status from waitpid is not the exit status itself.
    steps:
      - type: echo status=$?
      - expect: status=0
      - type: ./hold a
      - {release: a, status: 242}
      - type: echo status=$?
      - expect: status=242
      - type: echo status=$?
      - expect: status=0

  - name: The status after a signal is 128 plus its number
    points: 2
    hint: Check WIFSIGNALED, and add 128 to WTERMSIG.
    steps:
      - type: ./hold a
      - {signal: TERM, to: a}
      - type: echo status=$?
      - expect: status=143
      - type: ./hold b
      - {signal: HUP, to: b}
      - type: echo status=$?
      - expect: status=129

  - name: Blank lines, comments and background jobs leave the status alone
    points: 1
    hint: Only a foreground command or an error sets it.
    given:
      - type: "false"
    steps:
      - type: ""
      - type: "# nothing"
      - type: ./hold a &
      - type: ./hold b &
      - {release: a, status: 7}
      - {signal: TERM, to: b}
      - type: ""
      - type: echo status=$?
      - expect: status=1

  - name: A command that cannot be run is an error
    points: 1
    hint: After a failed exec the child must print a message on stderr and exit, not with 0. If it returns, it goes on as a second shell.
    steps:
      - type: no-such-command
      - {expect: {message: exec_failed}, on: stderr}
      - assert: {children: 0}
      - type: echo status=$?
      - expect: status={nonzero}

  # $!: 8
  - name: The last background pid is empty at first
    points: 2
    hint: Start it as an empty string, not as 0 or -1. A foreground command does not set it.
    steps:
      - type: echo [$!]
      - expect: "[]"
      - type: echo again [$!]
      - expect: again []
      - type: ./hold a &
      - type: echo [$!]
      - expect: "[{nonzero}]"

  - name: The last background pid is the newest background child's
    proves: "$!"
    points: 4
    hint: Set it from fork's result in the parent.
    steps:
      - type: ./hold a &
      - type: echo pid=$!
      - expect: pid={a.pid}
      - type: ./hold b &
      - type: echo pid=$!
      - expect: pid={b.pid}

  - name: The last background pid outlasts the child and later commands
    points: 1
    hint: Neither reaping nor a foreground command changes it.
    given:
      - type: ./hold a &
      - type: ./hold b &
      - release: b
    steps:
      - type: "true"
      - release: a
      - type: "true"
      - type: echo pid=$!
      - expect: pid={b.pid}

  - name: A background child that stops does not become the last background pid
    stage: Background jobs
    points: 1
    hint: The check before the prompt changes neither $? nor $!. Only a stopped foreground child sets $!.
    given:
      - type: ./hold a &
      - type: ./hold b &
      - {signal: STOP, to: a}
      - type: ""
      - assert: {job: a, state: running}
    steps:
      - type: echo pid=$! status=$?
      - expect: pid={b.pid} status=0

  # ${parameter}: 15
  - name: A name in braces is its variable's value
    proves: "${"
    points: 6
    hint: Call getenv with the text between the braces.
    env: {COURSE: systems, A_MUCH_LONGER_NAME_OF_A_VARIABLE: long, X: short}
    steps:
      - type: echo ${COURSE} x${COURSE}y
      - expect: systems xsystemsy
      - type: echo ${A_MUCH_LONGER_NAME_OF_A_VARIABLE} ${X}
      - expect: long short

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
    env: {X: value}
    steps:
      - type: ./hold a $ $X ~/ "a ${X} b$ ${X
      - assert: {job: a, args: [./hold, a, $, $X, ~/, '"a', value, b$, "${X"]}

  - name: A name runs to the first closing brace
    points: 1
    basis: reference
    hint: Braces do not nest, and scanning goes on inside one that is never closed.
    steps:
      - type: echo [${${HOME}}] ${a$$ $y$$
      - expect: "[}] ${a{shell.pid} $y{shell.pid}"

  # Several parameters: 5
  - name: Many parameters in many words
    points: 3
    hint: Go on scanning a word after each parameter, and do so for every word.
    env: {A: alpha, B: beta}
    steps:
      - type: echo ${A}$$${B}$? $?${A} -${B}-${B}-
      - expect: "alpha{shell.pid}beta0 0alpha -beta-beta-"

  - name: The command's own name is expanded too
    points: 1
    hint: Expand every word, from the first.
    env: {PROGRAM: hold}
    steps:
      - type: ./${PROGRAM} a ./hold a
      - await: a

  - name: Backslashes are gone before expansion
    points: 1
    basis: reference
    hint: Splitting removes them, so they do not protect a dollar.
    steps:
      - type: echo pid=\$\$
      - expect: pid={shell.pid}
