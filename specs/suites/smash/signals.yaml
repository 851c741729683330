version: 1
cases:
  - name: Ctrl-C kills the foreground command
    hint: Print both lines, and send SIGKILL; a program may ignore SIGINT.
    merged: false
    steps:
      - type: ./hold a --deaf
      - await: a
      - press: ctrl-c
      - expect: ["smash: got ctrl-C", "smash: process {a.pid} was killed"]
      - assert: {job: a, state: ended}
      - type: jobs

  - name: Ctrl-Z stops the foreground command
    hint: Print both lines, and send SIGSTOP; a program may ignore SIGTSTP.
    merged: false
    steps:
      - type: ./hold a --deaf
      - await: a
      - press: ctrl-z
      - expect: ["smash: got ctrl-Z", "smash: process {a.pid} was stopped"]
      - assert: {job: a, state: stopped}

  - name: After Ctrl-Z the job is listed as stopped
    hint: waitpid returns for a stopped child only with WUNTRACED. Add the job to the list with its mark.
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-z
      - type: jobs
      - {expect: "[1] ./hold a : {a.pid} {int} secs (stopped)", skip: true}

  - name: At the prompt each key prints one line, and no new prompt
    hint: With no foreground command, send nothing and print only the first line.
    exact_prompts: true
    steps:
      - prompt: "{prompt}"
      - press: ctrl-c
      - expect: "smash: got ctrl-C"
      - press: ctrl-z
      - expect: "smash: got ctrl-Z"

  - name: A command that has ended is no longer the foreground command
    hint: Clear the foreground pid when waitpid returns.
    steps:
      - type: ./hold a
      - release: a
      - press: ctrl-c
      - expect: "smash: got ctrl-C"
      - type: echo next
      - expect: next

  - name: Keys at a terminal spare background jobs
    hint: The terminal signals the shell's whole group, so each child needs its own (setpgrp).
    terminal: true
    steps:
      - type: ./hold a&
      - type: ./hold b
      - await: a
      - await: b
      - press: ctrl-c
      - assert: {job: b, state: ended}
      - press: ctrl-z
      - assert: {job: a, state: running}

  - name: Ctrl-C kills a job that fg has brought forward
    hint: fg must set the foreground pid, as starting a command does.
    steps:
      - type: ./hold a&
      - await: a
      - type: fg
      - press: ctrl-c
      - {expect: "smash: process {a.pid} was killed", skip: true}
      - assert: {job: a, state: ended}

  - name: A command that reads the terminal never leaves the shell stuck
    basis: gosh
    terminal: true
    steps:
      - type: cat
      - {await: a, command: cat}
      - assert: {job: a, state: stopped}
      - press: ctrl-z
      - expect: ["smash: got ctrl-Z", "smash: process {a.pid} was stopped"]
      - type: fg
      - expect: "cat : {a.pid}"
      - press: ctrl-c
      - expect: ["smash: got ctrl-C", "smash: process {a.pid} was killed"]

  - name: A foreground command that another process stops joins the list
    basis: gosh
    steps:
      - type: ./hold a
      - {signal: STOP, to: a}
      - type: jobs
      - expect: "[1] ./hold a : {a.pid} {int} secs (stopped)"

  - name: Ctrl-Z and Ctrl-C reach the command's children
    basis: gosh
    steps:
      - type: ./hold a --children 1
      - await: a
      - press: ctrl-z
      - assert: {job: a, state: stopped}
      - type: fg
      - press: ctrl-c
      - assert: {job: a, state: ended}
