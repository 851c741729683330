version: 1
cases:
  - name: bg resumes a stopped job and announces it
    hint: Send SIGCONT, set the state to BG, and print the same line as for a new background job.
    steps:
      - type: ./hold a
      - {signal: STOP, to: a}
      - assert: {job: a, state: stopped}
      - type: bg %1
      - {expect: "[1] ({a.pid}) ./hold a", skip: true}
      - assert: {job: a, state: running}

  - name: After bg the job is listed as running
    hint: Change the job's state to BG as well as sending SIGCONT.
    extra_output: true
    steps:
      - type: ./hold a
      - {signal: STOP, to: a}
      - assert: {job: a, state: stopped}
      - type: bg %1
      - type: jobs
      - expect: "[1] ({a.pid}) Running ./hold a"

  - name: bg resumes every process of the job
    hint: Send SIGCONT to the process group, kill(-pid, ...), not to one process.
    steps:
      - type: ./hold a --children 1
      - {signal: STOP, to: a_1}
      - {signal: STOP, to: a}
      - assert: {job: a, state: stopped}
      - type: bg %1
      - assert: {job: a, state: running}

  - name: fg resumes every process of the job
    hint: Send SIGCONT to the process group, kill(-pid, ...), not to one process.
    steps:
      - type: ./hold a --children 1
      - {signal: STOP, to: a_1}
      - {signal: STOP, to: a}
      - assert: {job: a, state: stopped}
      - type: fg %1
      - assert: {job: a, state: running}

  - name: fg waits for the job and prints nothing
    hint: Set the state to FG and call waitfg.
    steps:
      - type: ./hold a &
      - expect: "{any}{a.pid}{any}"
      - type: fg %1
      - {type: /bin/echo second, ahead: true}
      - {release: a, say: first}
      - expect: [first, second]

  - name: A job brought forward takes Ctrl-Z and Ctrl-C
    hint: The handlers find the job by its state, so fg must set that to FG.
    steps:
      - type: ./hold a &
      - await: a
      - type: fg %1
      - signal: TSTP
      - assert: {job: a, state: stopped}
      - type: fg %1
      - assert: {job: a, state: running}
      - signal: INT
      - assert: {job: a, state: ended}

  - name: fg and bg take a pid
    hint: An argument that starts with a digit is a pid; look it up with getjobpid.
    steps:
      - type: ./hold a
      - {signal: STOP, to: a}
      - assert: {job: a, state: stopped}
      - type: bg {a.pid}
      - assert: {job: a, state: running}
      - type: fg {a.pid}
      - signal: INT
      - assert: {job: a, state: ended}

  - name: bg announces a job that is already running
    basis: reference
    hint: The reference does not look at the job's state first.
    steps:
      - type: ./hold a &
      - expect: "{any}{a.pid}{any}"
      - type: bg %1
      - expect: "[1] ({a.pid}) ./hold a &"

  - name: A job id is read as atoi reads it
    basis: reference
    hint: atoi stops at the first character that is not a digit.
    steps:
      - type: ./hold a
      - {signal: STOP, to: a}
      - assert: {job: a, state: stopped}
      - type: bg %1x
      - assert: {job: a, state: running}

  - name: fg and bg need an argument
    hint: argv[1] is NULL when it is missing; check that before you look at it, or the shell crashes.
    steps:
      - type: fg
      - expect: fg command requires PID or %jobid argument
      - type: bg
      - expect: bg command requires PID or %jobid argument

  - name: The argument must be a pid or a job id
    hint: It must start with a digit or a percent sign. The message starts with the command's own name.
    steps:
      - type: fg a
      - expect: "fg: argument must be a PID or %jobid"
      - type: bg [2]
      - expect: "bg: argument must be a PID or %jobid"

  - name: An unknown pid is no such process
    hint: getjobpid returns NULL for it; print the pid in brackets.
    steps:
      - type: fg 9999999
      - expect: "(9999999): No such process"
      - type: bg 1
      - expect: "(1): No such process"

  - name: A number too large does not wrap
    basis: gosh
    steps:
      - type: ./hold a &
      - expect: "[1] ({a.pid}) ./hold a &"
      - type: fg %18446744073709551617
      - expect: "%18446744073709551617: No such job"
      - type: fg 4294967297
      - expect: "(4294967297): No such process"

  - name: fg works at once after the job is started
    basis: gosh
    steps:
      - send: "./hold a &\nfg %1\n"
      - expect: "[1] ({a.pid}) ./hold a &"
      - press: ctrl-c
      - expect: "Job [1] ({a.pid}) terminated by signal 2"
