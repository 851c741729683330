version: 1
cases:
  - name: Ctrl-C ends the foreground job, and the shell says so
    hint: Forward SIGINT in its handler; print the notice in the SIGCHLD handler, with WTERMSIG.
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-c
      - expect: "Job [1] ({a.pid}) terminated by signal 2"

  - name: Ctrl-Z stops the foreground job, and the shell says so
    hint: waitpid reports a stopped child only with WUNTRACED. Print the notice with WSTOPSIG.
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-z
      - expect: "Job [1] ({a.pid}) stopped by signal 20"

  - name: Ctrl-C reaches every process of the job
    hint: Send the signal to the process group, kill(-pid, ...), not to one process.
    steps:
      - type: ./hold a --children 1
      - await: a
      - signal: INT
      - assert: {job: a, state: ended}

  - name: Ctrl-Z reaches every process of the job
    hint: Send the signal to the process group, kill(-pid, ...), not to one process.
    steps:
      - type: ./hold a --children 1
      - await: a
      - signal: TSTP
      - assert: {job: a, state: stopped}

  - name: Ctrl-C and Ctrl-Z spare background jobs
    hint: The terminal signals the shell's whole group, so each job needs its own (setpgid). Forward only to the foreground job.
    terminal: true
    steps:
      - type: ./hold a &
      - type: ./hold b
      - await: b
      - press: ctrl-c
      - assert: {job: b, state: ended}
      - type: ./hold c
      - await: c
      - press: ctrl-z
      - assert: {job: c, state: stopped}
      - assert: {job: a, state: running}

  - name: Ctrl-C and Ctrl-Z do nothing without a foreground job
    hint: fgpid returns 0 when there is none, and kill(0, ...) signals the shell's own group. Check for 0.
    steps:
      - signal: INT
      - signal: TSTP
      - type: /bin/echo unharmed
      - expect: unharmed

  - name: A signal at the prompt does not hit a background job or the next command
    hint: Forward a signal at once or not at all; do not save it for later.
    steps:
      - type: ./hold a &
      - await: a
      - signal: INT
      - signal: TSTP
      - type: ./hold b
      - assert: {job: b, state: running}
      - assert: {job: a, state: running}

  - name: A job that ignores Ctrl-C stays in the foreground
    hint: Change the job table only in the SIGCHLD handler, from what waitpid says, and not when you send a signal.
    steps:
      - type: ./hold a --deaf
      - await: a
      - press: ctrl-c
      - press: ctrl-z
      - silent: both
      - {release: a, say: finished}
      - expect: finished

  - name: A job that another process kills is reported
    hint: Report in the SIGCHLD handler, not the SIGINT handler, and print the signal that WTERMSIG gives.
    steps:
      - type: ./hold a
      - {signal: TERM, to: a}
      - expect: "Job [1] ({a.pid}) terminated by signal 15"

  - name: A job that another process stops is reported
    hint: Report in the SIGCHLD handler, not the SIGTSTP handler; it needs WUNTRACED, and the signal from WSTOPSIG.
    steps:
      - type: ./hold a
      - {signal: STOP, to: a}
      - expect: "Job [1] ({a.pid}) stopped by signal 19"

  - name: A background job's fate is reported at once, with no new prompt
    hint: The SIGCHLD handler prints the notice itself, even while the shell is reading a line.
    terminal: true
    steps:
      - type: ./hold a &
      - {signal: STOP, to: a}
      - {expect: "Job [1] ({a.pid}) stopped by signal 19", skip: true}
      - {signal: KILL, to: a}
      - expect: "Job [1] ({a.pid}) terminated by signal 9"
      - absent: "{prompt}"

  - name: A job killed by a signal leaves the list
    hint: Call deletejob for WIFSIGNALED as well as for WIFEXITED.
    steps:
      - type: ./hold a &
      - {signal: KILL, to: a}
      - assert: {job: a, state: ended}
      - type: jobs
      - absent: Running

  - name: A foreground job holds a job id too
    basis: reference
    hint: Add foreground jobs to the table like any other.
    steps:
      - type: ./hold a &
      - type: ./hold b
      - {signal: INT, to: b}
      - {expect: "Job [2] ({b.pid}) terminated by signal 2", skip: true}

  - name: The terminal is never handed over
    basis: reference
    hint: This shell does not call tcsetpgrp, so a job that reads the terminal is stopped by SIGTTIN.
    terminal: true
    steps:
      - type: /bin/cat
      - expect: "Job [1] ({cat.pid}) stopped by signal 21"
