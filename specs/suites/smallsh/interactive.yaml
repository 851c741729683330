version: 1
cases:
  # The prompt: 10
  - name: The prompt is PS1, on standard error, on a pipe too
    points: 6
    hint: With no argument the shell is interactive, whatever its input is. Print PS1 with "%s", never as a format.
    env: {PS1: "100%s $$> "}
    exact_prompts: true
    steps:
      - {prompt: "100%s $$> ", on: stderr}
      - type: ""
      - {prompt: "100%s $$> ", on: stderr}
      - silent: stdout

  - name: Without PS1 there is no prompt
    points: 2
    hint: An unset variable is an empty string, and that includes PS1.
    exact_prompts: true
    steps:
      - type: echo quiet
      - expect: quiet
      - silent: stderr

  - name: A script prints no prompt
    points: 2
    hint: With one argument, read that file and print no prompt.
    env: {PS1: "prompt> "}
    exact_prompts: true
    script: |
      echo one
      echo two
    steps:
      - expect: [one, two]
      - exit: 0
      - silent: stderr

  # SIGTSTP: 5
  - name: Ctrl-Z does nothing, even in the middle of a line
    points: 5
    hint: Set SIGTSTP to SIG_IGN in interactive mode.
    steps:
      - send: echo half
      - press: ctrl-z
      - send: " and half\n"
      - expect: half and half
      - silent: stderr

  # The child's signals: 5
  - name: A child gets the default for SIGINT and SIGTSTP
    points: 3
    hint: SIG_IGN survives exec. In the child, put back the dispositions that the shell started with.
    steps:
      - type: sleep 600 &
      - {await: a, command: sleep 600}
      - assert: {job: a, heeds: [INT, TSTP], blocked: []}

  - name: A child ignores what the shell was started ignoring
    points: 2
    hint: The original disposition is not always SIG_DFL; save sigaction's oldact, once, at the start.
    ignoring: [INT, TSTP]
    steps:
      - type: ""
      - type: sleep 600 &
      - {await: a, command: sleep 600}
      - assert: {job: a, ignores: [INT, TSTP]}

  # SIGINT while not reading: 5
  - name: SIGINT during a command does nothing, then or later
    points: 3
    hint: Set SIGINT to SIG_IGN as soon as the line has been read, or it interrupts waitpid.
    steps:
      - type: ./hold a --deaf
      - await: a
      - press: ctrl-c
      - {type: echo second, ahead: true}
      - {release: a, say: first}
      - expect: [first, second]
      - silent: stderr

  - name: Ctrl-C ends the foreground child and not the shell
    points: 1
    hint: The child is in the shell's group and gets the signal itself.
    terminal: true
    extra_output: true
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-c
      - type: echo status $?
      - expect: status 130

  - name: In a script SIGINT has its usual effect
    points: 0.5
    hint: Touch the two signals only in interactive mode.
    script: ./hold a
    steps:
      - await: a
      - signal: INT
      - exit: SIGINT

  - name: In a script SIGTSTP has its usual effect
    points: 0.5
    hint: Touch the two signals only in interactive mode.
    script: ./hold a
    steps:
      - await: a
      - signal: TSTP
      - exit: stopped

  # SIGINT while reading: 5
  - name: SIGINT while reading brings a newline and a new prompt
    points: 4
    hint: Install a handler without SA_RESTART. When getline fails with EINTR, call clearerr and start over.
    env: {PS1: "$_"}
    exact_prompts: true
    steps:
      - {prompt: "$_", on: stderr}
      - press: ctrl-c
      - {prompt: "\n$_", on: stderr}
      - press: ctrl-c
      - {prompt: "\n$_", on: stderr}
      - type: echo alive
      - expect: alive
      - {prompt: "$_", on: stderr}

  - name: SIGINT while reading also brings the notices
    points: 1
    hint: Start over from the check for background children, not just from the prompt.
    steps:
      - type: ./hold a &
      - release: a
      - signal: INT
      - {expect: "{any}{a.pid}{any}", on: stderr, skip: true}

  - name: SIGINT drops a half-read line
    basis: gosh
    steps:
      - send: echo dropped
      - press: ctrl-c
      - type: echo kept
      - expect: kept
