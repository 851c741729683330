# The handout's bonus.
version: 1
cases:
  - name: timeout kills a foreground command when the time is up
    hint: Set an alarm in the shell; in its handler print both lines and send SIGKILL.
    steps:
      - type: timeout 2 ./hold a --deaf
      - expect: ["smash: got an alarm", "smash: timeout 2 ./hold a --deaf timed out!"]
        not_before: 0.9
        within: 2
      - assert: {children: 0}
      - type: echo next
      - expect: next

  - name: timeout kills a background command, with no new prompt
    hint: The message has the line as typed, ampersand included. Use SA_RESTART, or the read fails.
    exact_prompts: true
    steps:
      - prompt: "{prompt}"
      - type: timeout 1 sleep 600 &
      - prompt: "{prompt}"
      - {expect: ["smash: got an alarm", "smash: timeout 1 sleep 600 & timed out!"], within: 1}

  - name: A command that ends in time gets only the alarm
    basis: reference
    hint: The alarm still comes; check that the process is alive before you say that it timed out.
    steps:
      - type: timeout 2 echo quick
      - expect: quick
      - {expect: "smash: got an alarm", within: 2}

  - name: A builtin gets only the alarm
    basis: reference
    hint: Run the command as if it had been typed, and never kill the shell itself.
    steps:
      - type: timeout 1 showpid
      - expect: smash pid is {shell.pid}
      - {expect: "smash: got an alarm", within: 1}

  - name: Several timers go off in order, and spare other jobs
    basis: reference
    hint: There is only one alarm. Keep a list of deadlines, and always set it for the nearest.
    steps:
      - type: ./hold a&
      - send: "timeout 4 sleep 600&\ntimeout 1 sleep 700&\n"
      - expect: |
          smash: got an alarm
          smash: timeout 1 sleep 700& timed out!
          smash: got an alarm
          smash: timeout 4 sleep 600& timed out!
        within: 4
      - assert: {job: a, state: running}

  - name: An alarm does not end the wait for another command
    hint: With SA_RESTART waitpid goes on after the handler.
    extra_output: true
    steps:
      - send: "timeout 1 sleep 600&\n./hold a\n"
      - {expect: "timed out!", within: 1}
      - await: a
      - {type: echo too soon, ahead: true}
      - absent: too soon
      - release: a
      - expect: too soon

  - name: A timed job shows its whole line
    basis: reference
    hint: Give the job the line as typed, not the command after the duration.
    steps:
      - type: timeout 600 ./hold a&
      - type: jobs
      - expect: "[1] timeout 600 ./hold a& : {a.pid} {int} secs"
      - type: fg
      - expect: "timeout 600 ./hold a& : {a.pid}"

  - name: A timed job keeps its deadline while it is stopped
    basis: reference
    hint: The timer belongs to the process, wherever the job goes.
    extra_output: true
    steps:
      - type: timeout 3 sleep 600
      - press: ctrl-z
      - {expect: "smash: timeout 3 sleep 600 timed out!", within: 3}

  - name: timeout checks its arguments
    basis: reference
    hint: It needs a whole number of seconds, not negative, and a command.
    steps:
      - type: timeout
      - type: timeout 4
      - type: timeout -4 showpid
      - type: timeout a showpid
      - expect: |
          smash error: timeout: invalid arguments
          smash error: timeout: invalid arguments
          smash error: timeout: invalid arguments
          smash error: timeout: invalid arguments

  - name: SIGALRM from outside is announced
    basis: gosh
    steps:
      - signal: ALRM
      - expect: "smash: got an alarm"

  - name: A duration of zero sets no timer
    basis: gosh
    steps:
      - type: timeout 0 ./hold a
      - assert: {job: a, state: running}
      - silent: both
