version: 2
defaults: {stage: Prompt and signals}
cases:
  # The prompt: 10
  - name: The prompt is PS1, on standard error, on a pipe too
    points: 6
    hint: With no argument the shell is interactive, whatever its input is. Print PS1 with "%s", never as a format.
    env: {PS1: "100%s> "} # It has no parameter, since a student may expand those.
    steps:
      - {prompt: {message: prompt, ps1: "100%s> "}, on: stderr, words: true}
      - type: ""
      - {prompt: {message: prompt, ps1: "100%s> "}, on: stderr, words: true}
      - type: "true"
      - {prompt: {message: prompt, ps1: "100%s> "}, on: stderr, words: true}

  - name: Without PS1 there is no prompt
    points: 2
    hint: An unset variable is an empty string, and that includes PS1.
    exact_prompts: true
    steps:
      - type: echo quiet
      - expect: quiet
      - {absent: {message: prompt}, on: either}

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
      - {absent: {message: prompt}, on: either}

  # SIGTSTP: 5
  - name: Ctrl-Z does nothing, even in the middle of a line
    points: 5
    hint: Set SIGTSTP to SIG_IGN in interactive mode, for good.
    steps:
      - send: echo half
      - press: ctrl-z
      - silent: both
      - send: " and half\n"
      - expect: half and half
      - type: ./hold a
      - await: a
      - signal: TSTP
      - release: a
      - press: ctrl-z
      - type: echo alive
      - expect: alive

  # The child's signals: 5
  - name: A child gets the default for SIGINT and SIGTSTP
    points: 2
    hint: SIG_IGN survives exec. In the child, put back the dispositions that the shell started with.
    given:
      - press: ctrl-z
    steps:
      - type: ./hold a
      - assert: {job: a, heeds: [INT, TSTP], blocked: []}

  - name: Later children get the default too, after every kind of line
    points: 1
    hint: Save sigaction's oldact once, at the start. A later call gives back your own SIG_IGN or handler.
    given:
      - press: ctrl-z
      - type: "true"
      - type: ""
      - type: cd .
    steps:
      - type: ./hold a &
      - assert: {job: a, heeds: [INT, TSTP], blocked: []}
      - signal: INT
      - type: ./hold b
      - assert: {job: b, heeds: [INT, TSTP], blocked: []}

  - name: A child ignores what the shell was started ignoring
    points: 1
    hint: &original The original disposition is not always SIG_DFL; save sigaction's oldact for each signal, once, at the start.
    ignoring: [INT]
    given:
      - press: ctrl-z
      - type: ""
    steps:
      - type: ./hold a
      - assert: {job: a, ignores: [INT], heeds: [TSTP]}

  - name: A child ignores SIGTSTP too if the shell was started so
    points: 1
    hint: *original
    ignoring: [TSTP]
    given:
      - press: ctrl-c
    steps:
      - type: ./hold a
      - assert: {job: a, ignores: [TSTP]}

  # SIGINT while not reading: 5
  - name: SIGINT during a command does nothing, then or later
    points: 3
    hint: Set SIGINT to SIG_IGN as soon as the line has been read, or it interrupts waitpid.
    steps:
      - type: ./hold a --deaf
      - await: a
      - press: ctrl-c
      - {type: echo second, ahead: true}
      - silent: both
      - {release: a, say: first}
      - expect: [first, second]
      - type: ./hold b --deaf
      - await: b
      - press: ctrl-c
      - {type: echo fourth, ahead: true}
      - silent: both
      - {release: b, say: third}
      - expect: [third, fourth]

  - name: Ctrl-C ends the foreground child and not the shell
    points: 1
    hint: The child is in the shell's group and gets the signal itself.
    terminal: true
    given:
      - type: ./hold a
      - await: a
    steps:
      - press: ctrl-c
      - assert: {job: a, state: ended}
      - type: echo alive
      - expect: alive

  - name: In a script SIGINT has its usual effect
    points: 0.5
    hint: Touch the two signals only in interactive mode.
    script: "true\n./hold a\n"
    given:
      - await: a
    steps:
      - signal: INT
      - exit: SIGINT

  - name: In a script SIGTSTP has its usual effect
    points: 0.5
    hint: Touch the two signals only in interactive mode.
    script: "true\n./hold a\n"
    given:
      - await: a
    steps:
      - signal: TSTP
      - exit: stopped

  # SIGINT while reading: 5
  - name: SIGINT while reading brings a newline and a new prompt
    points: 3
    hint: Install a handler without SA_RESTART before each read. When getline fails with EINTR, call clearerr and start over.
    env: {PS1: "go> "}
    steps:
      - press: ctrl-c
      - {expect: "", on: either}
      - {prompt: {message: prompt}, on: stderr}
      - type: echo alive
      - expect: alive
      - press: ctrl-c
      - {expect: "", on: either}
      - {prompt: {message: prompt}, on: stderr}
      - press: ctrl-c
      - {expect: "", on: either}
      - {prompt: {message: prompt}, on: stderr}

  - name: SIGINT while reading runs nothing, and the next line runs
    points: 1
    hint: After EINTR the buffer still holds the last line; start over without it. Reset errno, or the next line is dropped too.
    given:
      - type: pwd
      - expect: "{dir}"
    steps:
      - press: ctrl-c
      - absent: "{dir}"
      - {expect: "", on: either}
      - type: echo next
      - expect: next
      - close: input
      - exit: normal

  - name: SIGINT while reading also brings the notices
    points: 1
    hint: Start over from the check for background children, not just from the prompt.
    given:
      - type: ./hold a &
      - release: a
    steps:
      - signal: INT
      - {expect: {message: child_exited, pid: a}, on: either, earlier: true}

  - name: SIGINT drops a half-read line
    basis: gosh
    extra_output: false
    steps:
      - send: echo dropped
      - press: ctrl-c
      - type: echo kept
      - expect: kept

  - name: PS1 is printed as it is, with nothing expanded
    basis: gosh
    env: {PS1: "$$> "}
    steps:
      - {prompt: {message: prompt, ps1: "$$> "}, on: stderr, words: true}
