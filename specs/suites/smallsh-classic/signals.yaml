version: 1
cases:
  - name: Ctrl-C does not end the shell
    hint: Set SIGINT to SIG_IGN in the shell.
    steps:
      - press: ctrl-c
      - type: echo alive
      - expect: alive

  - name: Ctrl-C ends the foreground child, and the shell says so at once
    hint: SIG_IGN survives exec, so a foreground child must set SIGINT back to SIG_DFL.
    terminal: true
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-c
      - expect: terminated by signal 2

  - name: Ctrl-C spares background children
    hint: A background child keeps SIGINT ignored.
    steps:
      - type: sleep 600 &
      - {await: a, command: sleep 600}
      - press: ctrl-c
      - assert: {job: a, state: running}

  - name: Ctrl-Z stops no child
    hint: A handler does not survive exec. Set SIGTSTP to SIG_IGN in every child.
    steps:
      - type: sleep 600 &
      - {await: a, command: sleep 600}
      - type: sleep 700
      - {await: b, command: sleep 700}
      - press: ctrl-z
      - assert: {job: a, state: running}
      - assert: {job: b, state: running}

  - name: Ctrl-Z at the prompt toggles foreground-only mode at once
    hint: Print from the handler with write; printf is not safe there.
    steps:
      - press: ctrl-z
      - expect: Entering foreground-only mode (& is now ignored)
      - press: ctrl-z
      - expect: Exiting foreground-only mode
      - type: echo alive
      - expect: alive

  - name: In foreground-only mode the ampersand is ignored
    hint: Drop the word all the same, and wait for the command.
    extra_output: true
    steps:
      - press: ctrl-z
      - type: ./hold a &
      - assert: {job: a, args: [./hold, a]}
      - {type: echo second, ahead: true}
      - {release: a, say: first}
      - expect: [first, second]

  - name: After foreground-only mode the ampersand works again
    hint: The second SIGTSTP turns the mode off.
    extra_output: true
    steps:
      - press: ctrl-z
      - press: ctrl-z
      - type: ./hold a &
      - type: echo not waiting
      - expect: not waiting

  - name: Ctrl-Z during a command is announced when it has ended
    hint: Block SIGTSTP while you wait for a foreground child, or only set a flag in the handler.
    steps:
      - type: ./hold a --deaf
      - await: a
      - press: ctrl-z
      - silent: both
      - {release: a, say: finished}
      - expect: [finished, "Entering foreground-only mode{any}"]

  - name: The line after a kill of the shell with SIGTSTP obeys the mode
    hint: The signal interrupts waitpid; wait again if it fails with EINTR.
    extra_output: true
    files: {kill: "#!/bin/sh\nkill -TSTP $2\n"}
    steps:
      - send: "./kill -SIGTSTP $$\n./hold a &\n"
      - await: a
      - {type: echo second, ahead: true}
      - {release: a, say: first}
      - expect: [first, second]

  - name: The prompt and the notices go to standard output
    basis: gosh
    merged: false
    exact_prompts: true
    noise: []
    steps:
      - prompt: ": "
      - signal: TSTP
      - expect: Entering foreground-only mode (& is now ignored)
      - prompt: ": "
      - silent: stderr
