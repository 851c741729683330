version: 2
defaults: {stage: The terminal and fg}
cases:
  - name: A foreground job owns the terminal, and then the shell does again
    hint: Call tcsetpgrp with the job's group before you wait, and with the shell's own afterwards.
    steps:
      - type: ./hold a
      - assert: {job: a, own_group: true, terminal: true}
      - release: a
      - assert: {terminal: true, state: running}
      - type: ./hold b
      - assert: {job: b, own_group: true, terminal: true}
      - release: b
      - assert: {terminal: true, state: running}

  - name: A foreground job can read the terminal
    hint: A process that reads a terminal which its group does not own is stopped by SIGTTIN; hand it over with tcsetpgrp.
    given:
      - type: ./hold a
      - assert: {job: a, own_group: true}
    steps:
      - {tell: a, do: read}
      - type: typed for the job
      - expect: typed for the job
      - assert: {job: a, state: running}

  - name: A background job does not get the terminal
    hint: Call tcsetpgrp only for the foreground.
    steps:
      - type: ./hold a&
      - assert: {job: a, terminal: false}
      - type: ./hold b
      - assert: {job: b, terminal: true}

  - name: A background job that reads the terminal is stopped
    hint: The shell ignores SIGTTIN, and SIG_IGN survives exec; set it back to the default in the child.
    steps:
      - type: ./hold a&
      - {tell: a, do: read}
      - assert: {job: a, state: stopped}

  - name: A job that stops in the background is listed as suspended
    basis: gosh # The handout's update_job_list looks only for jobs that have ended.
    steps:
      - type: ./hold a&
      - {tell: a, do: read}
      - assert: {job: a, state: stopped}
      - type: jobs
      - expect: {message: job_suspended, line: hold a}

  - name: Ctrl-Z stops the whole pipeline, and the shell takes the terminal back
    hint: All stages must be in the group that owns the terminal, with SIGTSTP at its default.
    given:
      - type: ./hold a | ./hold b
      - await: a
      - await: b
    steps:
      - press: ctrl-z
      - assert: {job: a, state: stopped}
      - assert: {job: b, state: stopped}
      - assert: {terminal: true}

  - name: Ctrl-C ends the whole pipeline, and spares the shell and background jobs
    hint: The terminal signals only the group that owns it.
    given:
      - type: ./hold c&
      - type: ./hold a | ./hold b
      - await: a
      - await: b
    steps:
      - press: ctrl-c
      - assert: {job: a, state: ended}
      - assert: {job: b, state: ended}
      - assert: {job: c, state: running}
      - assert: {terminal: true, state: running}

  - name: fg hands the terminal over, and Ctrl-Z works again
    hint: run_job_in_foreground serves both new jobs and fg.
    given:
      - type: ./hold a&
      - await: a
    steps:
      - type: fg 1
      - assert: {job: a, terminal: true}
      - press: ctrl-z
      - assert: {job: a, state: stopped}
      - assert: {terminal: true}
      - type: fg 1
      - assert: {job: a, state: running, terminal: true}

  - name: The shell's terminal modes come back after a job that changed them
    hint: Save the modes with tcgetattr at the start, and restore them with tcsetattr after each foreground job.
    given:
      - type: ./hold a
      - {tell: a, do: raw}
      - assert: {modes: raw}
    steps:
      - release: a
      - assert: {modes: initial}

  - name: fg gives a job its own terminal modes back
    hint: Save the job's modes with tcgetattr when it stops, and restore them before SIGCONT.
    given:
      - type: ./hold a
      - {tell: a, do: raw}
      - assert: {modes: raw}
    steps:
      - {signal: TSTP, to: a}
      - assert: {modes: initial}
      - type: fg 1
      - assert: {job: a, state: running, modes: raw}

  - name: The terminal's stop signals do not stop the shell
    stage: Process groups and signals
    hint: Ignore SIGTTIN, SIGTTOU and SIGTSTP at the start of main.
    steps:
      - press: ctrl-z
      - signal: TTIN
      - signal: TTOU
      - type: ./hold a
      - await: a

  - name: A child gets the default for the signals that the shell ignores
    stage: Process groups and signals
    hint: SIG_IGN survives exec; set each signal back to SIG_DFL in every child.
    given:
      - signal: TTOU
    steps:
      - type: ./hold a | ./hold b &
      - assert: {job: a, heeds: [TTIN, TTOU, TSTP, QUIT, INT, CHLD], blocked: []}
      - assert: {job: b, heeds: [TTIN, TTOU, TSTP, QUIT, INT, CHLD], blocked: []}

  - name: SIGQUIT is named and ignored
    stage: Process groups and signals
    hint: Install a handler that prints strsignal's name for it.
    steps:
      - press: ctrl-backslash
      - type: ./hold a
      - {release: a, say: alive}
      - {expect: {message: signal_ignored, name: Quit}, earlier: true}

  - name: Ctrl-C at the prompt ends the shell
    stage: Process groups and signals
    hint: The handout leaves SIGINT alone on purpose.
    given:
      - signal: TTOU
      - type: ./hold a&
      - await: a
    steps:
      - press: ctrl-c
      - exit: any

  - name: With -v, SIGTSTP and SIGCHLD are named too
    basis: gosh
    args: [-v]
    extra_output: false
    steps:
      - signal: QUIT
      - {expect: {message: signal_ignored, name: Quit}, words: true}
      - press: ctrl-z
      - {expect: {message: signal_ignored, name: Stopped}, words: true}
      - type: "true"
      - {expect: {message: signal_ignored, name: Child exited}, words: true}

  - name: A shell that is killed gives the terminal's modes back
    basis: gosh
    steps:
      - type: ./hold a
      - {tell: a, do: raw}
      - assert: {modes: raw}
      - signal: TERM
      - exit: SIGTERM
      - assert: {modes: initial}
