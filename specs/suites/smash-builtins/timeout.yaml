version: 2
messages:
  # The handout has the first in its examples, and the second in its rule.
  got_alarm: {text: "smash: got an alarm", also: [smash got an alarm]}
  timed_out: "smash: {line} timed out!"
defaults:
  stage: More builtins
  needs: [timeout]
  # The system's timeout must not stand in for the builtin.
  env: {PATH: "{dir}/bin:/usr/bin:/bin"}
  files: {bin/timeout: "#!/bin/sh\n"}
cases:
  - name: timeout kills a foreground command when the time is up
    proves: timeout
    hint: Set an alarm in the shell; in its handler print the line and send SIGKILL.
    steps:
      - type: timeout 2 ./hold a --deaf
      - {expect: {message: timed_out, line: timeout 2 ./hold a --deaf}, words: true, not_before: 0.9, within: 2}
      - assert: {children: 0}
      - type: echo next
      - expect: next

  - name: The alarm is announced first
    hint: The handler prints its own line before it looks for the command.
    steps:
      - type: timeout 1 ./hold a
      - {expect: {message: got_alarm}, words: true, within: 1}
      - expect: {message: timed_out}

  - name: timeout kills a background command, with no new prompt
    hint: The message has the line as typed, ampersand included. Use SA_RESTART, or the read fails.
    steps:
      - send: "timeout 1 ./hold a &\n"
      - {expect: {message: timed_out, line: timeout 1 ./hold a &}, within: 1}
      - absent: {message: prompt}
      - assert: {children: 0}
      - type: jobs
      - silent: both

  - name: A command that ends in time gets only the alarm
    hint: Check that the process is alive before you say that it timed out.
    steps:
      - type: timeout 1 echo quick
      - expect: quick
      - type: timeout 2 ./hold a
      - {assert: {job: a, state: ended}, within: 2}
      - absent: {message: timed_out, line: quick}
      - expect: {message: timed_out, line: hold a}

  - name: A builtin gets only the alarm
    hint: Run the command as if it had been typed, and never kill the shell itself.
    steps:
      - type: timeout 1 showpid
      - absent: not found
      - expect: {message: showpid, pid: "{int}"}
      - type: timeout 2 ./hold a
      - {expect: {message: timed_out, line: hold a}, within: 2}

  - name: Several timers go off in order, and spare other jobs
    hint: There is only one alarm. Keep a list of deadlines, and always set it for the nearest.
    given:
      - type: ./hold a&
    steps:
      - send: "timeout 3 ./hold late&\ntimeout 1 ./hold soon&\ntimeout 60 ./hold never&\n"
      - {expect: {message: timed_out, line: hold soon}, within: 1}
      - {expect: {message: timed_out, line: hold late}, not_before: 1.9, within: 2}
      - assert: {job: a, state: running}
      - assert: {job: never, state: running}

  - name: An alarm does not end the wait for another command
    hint: With SA_RESTART waitpid goes on after the handler.
    steps:
      - send: "timeout 1 ./hold b&\n./hold a\n"
      - {expect: {message: timed_out, line: hold b}, within: 1}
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
      - expect: {message: jobs_running, pid: a, line: timeout 600 ./hold a&}
      - type: fg
      - expect: {message: job_resumed, pid: a, line: timeout 600 ./hold a&}

  - name: A timed job keeps its deadline while it is stopped
    hint: The timer belongs to the process, wherever the job goes.
    steps:
      - type: timeout 2 ./hold a
      - press: ctrl-z
      - {expect: {message: timed_out, line: hold a}, within: 2, earlier: true}
      - assert: {job: a, state: ended}

  - name: timeout checks its arguments
    basis: reference
    hint: It needs a whole number of seconds, not negative, and a command. The words of the error are yours.
    steps:
      - type: timeout
      - expect: "{text}"
      - type: timeout 4
      - expect: "{text}"
      - type: timeout -4 touch ran
      - expect: "{text}"
      - type: timeout a touch ran
      - expect: "{text}"
      - file: {name: ran, absent: true}

  - name: The alarm comes although the command has ended, and bad arguments are invalid
    basis: gosh
    steps:
      - type: timeout x showpid
      - {expect: {message: invalid_arguments, command: timeout}, words: true}
      - type: timeout 1 /bin/true
      - {expect: {message: got_alarm}, words: true, within: 1}

  - name: SIGALRM from outside is announced
    basis: gosh
    steps:
      - signal: ALRM
      - expect: {message: got_alarm}

  - name: A duration of zero sets no timer
    basis: gosh
    steps:
      - type: timeout 0 ./hold a
      - assert: {job: a, state: running}
      - silent: both
