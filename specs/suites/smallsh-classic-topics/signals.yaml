version: 2
defaults: {stage: Signals}
cases:
  - name: Ctrl-C does not end the shell
    proves: ctrl-c
    hint: Set SIGINT to SIG_IGN in the shell, and change that only in the child.
    steps:
      - press: ctrl-c
      - type: echo alive
      - expect: alive
      - press: ctrl-c
      - absent: alive
      - type: echo still here
      - expect: still here

  - name: Ctrl-C ends the foreground child, and the shell says so at once
    hint: SIG_IGN survives exec, so a foreground child must set SIGINT back to SIG_DFL. Print WTERMSIG when the wait is over.
    terminal: true
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-c
      - expect: {message: status_signaled, signal: 2}
      - type: ./hold b
      - await: b
      - press: ctrl-c
      - expect: {message: status_signaled, signal: 2}

  - name: A foreground child that another signal ends is reported too
    hint: Print what WTERMSIG gives, for any signal.
    given:
      - type: ./hold a
      - await: a
    steps:
      - {signal: TERM, to: a}
      - expect: {message: status_signaled, signal: 15}
      - type: "true"
      - silent: both

  - name: Ctrl-C spares background children
    hint: A background child keeps SIGINT ignored, also after a foreground command has run.
    steps:
      - type: ./hold a &
      - type: "true"
      - type: ./hold b &
      - await: b
      - press: ctrl-c
      - assert: {job: a, state: running}
      - assert: {job: b, state: running}
      - type: ./hold c
      - await: c
      - press: ctrl-c
      - assert: {job: c, state: ended}

  - name: Ctrl-Z stops no child
    hint: A handler does not survive exec. Set SIGTSTP to SIG_IGN in every child.
    given:
      - type: ./hold a &
      - type: ./hold b
      - await: b
    steps:
      - press: ctrl-z
      - assert: {job: a, state: running}
      - assert: {job: b, state: running}

  - name: Ctrl-Z at the prompt toggles foreground-only mode at once
    proves: ctrl-z
    hint: Print from the handler with write, and count the bytes; printf is not safe there.
    steps:
      - press: ctrl-z
      - {expect: {message: foreground_only_on}, words: true}
      - press: ctrl-z
      - {expect: {message: foreground_only_off}, words: true}
      - press: ctrl-z
      - {expect: {message: foreground_only_on}, words: true}

  - name: Ctrl-Z at the prompt runs nothing, and the next line runs
    hint: The signal makes the read fail with EINTR, and the buffer still holds the last line. Use SA_RESTART, or call clearerr and start over.
    given:
      - type: pwd
      - expect: "{dir}"
    steps:
      - press: ctrl-z
      - absent: "{dir}"
      - expect: {message: foreground_only_on}
      - type: echo next
      - expect: next

  - name: Ctrl-Z at the prompt works while a background child runs
    hint: The handler must wait for nothing. waitpid with a pid of 0 waits for any child in the group.
    given:
      - type: ./hold a &
      - await: a
    steps:
      - press: ctrl-z
      - expect: {message: foreground_only_on}
      - release: a
      - type: echo next
      - {expect: {message: child_exited, pid: a}, earlier: true}

  - name: In foreground-only mode the ampersand is ignored
    hint: Drop the word all the same, and wait for the command.
    given: &mode-is-on
      - type: ./hold first &
      - type: "true"
      - press: ctrl-z
    steps:
      - type: ./hold a &
      - assert: {job: a, args: [./hold, a]}
      - silent: both
      - {type: echo second, ahead: true}
      - absent: second
      - {release: a, status: 42}
      - expect: second
      - type: ./hold b &
      - {release: b, status: 43}
      - type: status
      - expect: {message: status_exited, status: 43}

  - name: In foreground-only mode such a command has the shell's input and output
    hint: Decide once whether a command is in the background, with the mode in mind, and use /dev/null only then.
    given: *mode-is-on
    steps:
      - type: ./hold a &
      - {tell: a, do: read}
      - type: typed for the child
      - expect: typed for the child

  - name: In foreground-only mode Ctrl-C ends such a command
    hint: Decide once whether a command is in the background, with the mode in mind, and leave SIGINT ignored only then.
    given: *mode-is-on
    steps:
      - type: ./hold a &
      - await: a
      - press: ctrl-c
      - assert: {job: a, state: ended}

  - name: After foreground-only mode the ampersand works again
    hint: The second SIGTSTP turns the mode off.
    given:
      - press: ctrl-z
      - type: ./hold a &
      - {type: echo too soon, ahead: true}
      - absent: too soon
      - release: a
    steps:
      - press: ctrl-z
      - type: ./hold b &
      - type: echo not waiting
      - expect: not waiting

  - name: Ctrl-Z during a command is announced when it has ended
    hint: Block SIGTSTP while you wait for a foreground child, or only set a flag in the handler.
    given:
      - type: ./hold a --deaf
      - await: a
    steps:
      - press: ctrl-z
      - silent: both
      - {release: a, say: finished}
      - expect: [finished, {message: foreground_only_on}]
      - type: ./hold b --deaf
      - press: ctrl-z
      - silent: both
      - release: b
      - expect: {message: foreground_only_off}
      - type: "true"
      - silent: both
      - press: ctrl-z
      - expect: {message: foreground_only_on}

  - name: Ctrl-Z during a command does not end the wait, or lose the status
    hint: The signal interrupts waitpid. Use SA_RESTART, or wait again if it fails with EINTR.
    given:
      - type: ./hold a --deaf
      - await: a
    steps:
      - press: ctrl-z
      - {type: status, ahead: true}
      - {release: a, status: 42}
      - expect: {message: status_exited, status: 42}

  - name: The line after a kill of the shell with SIGTSTP obeys the mode
    hint: Change the mode before you look at the next line.
    files: {kill: "#!/bin/sh\nkill -TSTP $2\n"}
    given:
      - type: ./hold first &
      - type: "true"
    steps:
      - send: "./kill -SIGTSTP {shell.pid}\n./hold a &\n"
      - await: a
      - {type: echo second, ahead: true}
      - absent: second
      - release: a
      - expect: second

  - name: The prompt and the notices go to standard output
    basis: gosh
    merged: false
    exact_prompts: true
    extra_output: false
    trim: false
    steps:
      - {prompt: {message: prompt}, words: true}
      - signal: TSTP
      - {expect: {message: foreground_only_on}, words: true}
      - {prompt: {message: prompt}, words: true}
      - silent: stderr
