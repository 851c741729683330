version: 1
cases:
  - name: A background command starts and ends in silence
    hint: Take the ampersand off before you give the line to bash, and do not wait.
    steps:
      - type: ./hold a&
      - assert: {job: a, args: [./hold, a]}
      - type: echo not waiting
      - expect: not waiting
      - release: a
      - type: echo next
      - expect: next

  - name: jobs lists each job with its line as typed
    hint: Keep the line with all its spaces and its ampersand. Extra arguments to jobs are ignored.
    steps:
      - type: ./hold a&
      - type: "  ./hold   b  &"
      - type: jobs all
      - expect:
          - "[1] ./hold a& : {a.pid} {int} secs"
          - "[2]   ./hold   b  & : {b.pid} {int} secs"

  - name: jobs drops finished jobs
    hint: Before printing, call waitpid with WNOHANG for each job and remove those that have ended.
    steps:
      - type: ./hold a&
      - type: ./hold b&
      - type: ./hold c&
      - release: a
      - release: b
      - type: jobs
      - expect: "[3] {any}{c.pid}{any}"

  - name: Finished jobs leave no zombies
    hint: A child that is never waited for stays a zombie. Reap finished jobs before each command.
    steps:
      - type: ./hold a&
      - type: ./hold b&
      - release: a
      - release: b
      - type: jobs
      - assert: {zombies: 0}

  - name: A new job's id is the highest in the list plus one
    hint: Remove finished jobs first, then take the maximum; do not keep a counter.
    steps:
      - type: ./hold a&
      - type: ./hold b&
      - type: ./hold c&
      - release: a
      - release: c
      - type: ./hold d&
      - type: jobs
      - expect: ["[2] {any}{b.pid}{any}", "[3] {any}{d.pid}{any}"]

  - name: A hundred jobs can run at once
    hint: Make sure that no array or counter stops short of 100.
    processes: 110
    extra_output: true
    steps:
      - {type: sleep 600&, times: 100}
      - {assert: {children: 100}, within: 8}
      - type: jobs
      - expect: "[100] {text}"

  - name: Seconds count from insertion, through bg, and restart after fg and Ctrl-Z
    hint: Store time() when a job is put in the list, also when it is put back; bg leaves it alone.
    extra_output: true
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-z
      - assert: {job: a, state: stopped}
      - sleep: 3
      - type: bg
      - type: jobs
      - expect: '{a.pid} {/[3-9]|[1-9]\d/} secs'
      - type: fg
      - press: ctrl-z
      - type: jobs
      - expect: "{a.pid} {/[0-2]/} secs (stopped)"

  - name: kill sends the signal and says so
    hint: The last argument is a job id; the message names the job's pid.
    steps:
      - type: ./hold a&
      - await: a
      - type: kill -15 1
      - expect: signal number 15 was sent to pid {a.pid}
      - assert: {job: a, state: ended}
      - type: jobs

  - name: kill checks its syntax first
    hint: It takes exactly a dash with digits, and then an integer.
    steps:
      - type: kill
      - type: kill -9
      - type: kill 9 1
      - type: kill -x 1
      - type: kill -9 x
      - type: kill -9 1 2
      - expect: |
          smash error: kill: invalid arguments
          smash error: kill: invalid arguments
          smash error: kill: invalid arguments
          smash error: kill: invalid arguments
          smash error: kill: invalid arguments
          smash error: kill: invalid arguments

  - name: kill names a job that does not exist
    basis: reference
    hint: A negative id is well-formed, and the job is checked before the signal's number.
    steps:
      - type: kill -9 4
      - expect: "smash error: kill: job-id 4 does not exist"
      - type: kill -9 -1
      - expect: "smash error: kill: job-id -1 does not exist"
      - type: kill -512 512
      - expect: "smash error: kill: job-id 512 does not exist"

  - name: A signal that does not exist is a failed call
    hint: Let kill() refuse it, use perror, and do not say that it was sent.
    steps:
      - type: ./hold a&
      - await: a
      - type: kill -100 1
      - expect: "smash error: kill failed: Invalid argument"

  - name: kill -19 does not mark a job as stopped
    basis: reference
    hint: Only Ctrl-Z sets the mark.
    steps:
      - type: ./hold a&
      - await: a
      - type: kill -19 1
      - assert: {job: a, state: stopped}
      - type: jobs
      - {expect: "[1] {any}secs", skip: true}

  - name: kill -18 does not take the mark off
    basis: reference
    hint: Only fg and bg clear the mark.
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-z
      - type: kill -18 1
      - assert: {job: a, state: running}
      - type: jobs
      - {expect: "[1] {any}(stopped)", skip: true}

  - name: fg prints the job's line and pid, and waits for it
    hint: Print, send SIGCONT, and call waitpid.
    steps:
      - type: ./hold a&
      - type: ./hold b&
      - await: a
      - type: fg 1
      - expect: "./hold a& : {a.pid}"
      - {type: echo second, ahead: true}
      - {release: a, say: first}
      - expect: [first, second]

  - name: fg alone takes the highest id, which then leaves the list
    hint: Remove the job from the list when it comes to the foreground.
    steps:
      - type: ./hold a&
      - type: ./hold b&
      - await: b
      - type: fg
      - expect: "{any}{b.pid}"
      - release: b
      - type: jobs
      - expect: "[1] {any}{a.pid}{any}"

  - name: fg resumes a stopped job
    hint: Send SIGCONT before you wait.
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-z
      - assert: {job: a, state: stopped}
      - type: fg 1
      - assert: {job: a, state: running}

  - name: A job keeps its id through fg and Ctrl-Z
    hint: Remember the id while the job is in the foreground, and keep the list sorted.
    extra_output: true
    steps:
      - type: ./hold a&
      - type: ./hold b&
      - await: a
      - type: fg 1
      - press: ctrl-z
      - type: jobs
      - expect: ["[1] {any}{a.pid}{any}(stopped)", "[2] {any}{b.pid}{any}"]

  - name: fg says when there is no such job
    basis: reference
    hint: With an id, the message names it, even if the list is empty.
    steps:
      - type: fg
      - expect: "smash error: fg: jobs list is empty"
      - type: fg 1
      - expect: "smash error: fg: job-id 1 does not exist"
      - type: fg -1
      - expect: "smash error: fg: job-id -1 does not exist"
      - type: fg 0
      - expect: "smash error: fg: job-id 0 does not exist"

  - name: fg checks its syntax first
    hint: It takes at most one argument, and all of that must be an integer.
    steps:
      - type: fg a
      - expect: "smash error: fg: invalid arguments"
      - type: fg 1 1
      - expect: "smash error: fg: invalid arguments"
      - type: fg 1x
      - expect: "smash error: fg: invalid arguments"

  - name: bg resumes a stopped job and takes its mark off
    hint: Print the line and the pid, send SIGCONT, and do not wait.
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-z
      - assert: {job: a, state: stopped}
      - type: bg 1
      - {expect: "./hold a : {a.pid}", skip: true}
      - assert: {job: a, state: running}
      - type: jobs
      - expect: "[1] {any}secs"

  - name: bg alone takes the stopped job with the highest id
    hint: Skip the jobs that are running.
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-z
      - type: ./hold b
      - await: b
      - press: ctrl-z
      - type: ./hold c&
      - assert: {job: b, state: stopped}
      - type: bg
      - assert: {job: b, state: running}
      - assert: {job: a, state: stopped}

  - name: bg says why it has nothing to resume
    hint: There are three messages; copy them from the handout, with its grammar.
    steps:
      - type: ./hold a&
      - type: bg
      - expect: "smash error: bg: there is no stopped jobs to resume"
      - type: bg 1
      - expect: "smash error: bg: job-id 1 is already running in the background"
      - type: bg 5
      - expect: "smash error: bg: job-id 5 does not exist"

  - name: bg checks its syntax first
    hint: It takes at most one argument, an integer.
    steps:
      - type: bg a
      - expect: "smash error: bg: invalid arguments"
      - type: bg 1 2
      - expect: "smash error: bg: invalid arguments"

  - name: quit kill lists the jobs and kills them
    hint: Remove finished jobs, print the count and each job, and send each SIGKILL.
    steps:
      - type: ./hold a --deaf&
      - type: ./hold b&
      - type: ./hold c &
      - await: a
      - await: c
      - release: b
      - type: quit kill
      - expect:
          - "smash: sending SIGKILL signal to 2 jobs:"
          - "{a.pid}: ./hold a --deaf&"
          - "{c.pid}: ./hold c &"
      - exit: 0
      - assert: {job: a, state: ended}
      - assert: {job: c, state: ended}

  - name: quit kill counts to zero too
    basis: reference
    hint: The heading is printed even for an empty list.
    steps:
      - type: quit kill
      - expect: "smash: sending SIGKILL signal to 0 jobs:"
      - exit: 0

  - name: quit kill counts a stopped job, and says "jobs" for one
    hint: Stopped jobs are in the list too, and the word is always plural.
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-z
      - type: quit kill
      - {expect: "smash: sending SIGKILL signal to 1 jobs:", skip: true}
      - expect: "{a.pid}: ./hold a"
      - exit: 0
      - assert: {job: a, state: ended}

  - name: Plain quit leaves the jobs alone
    hint: Kill only when the argument "kill" is given.
    steps:
      - type: ./hold a&
      - await: a
      - type: quit
      - exit: 0
      - assert: {job: a, state: running}

  - name: A killed job is gone, with its children, before the next line
    basis: gosh
    steps:
      - type: ./hold a --children 1 &
      - await: a
      - send: "kill -9 1\njobs\nquit now kill\n"
      - expect: ["signal number 9 was sent to pid {a.pid}", "smash: sending SIGKILL signal to 0 jobs:"]
      - exit: 0
      - assert: {job: a, state: ended}
