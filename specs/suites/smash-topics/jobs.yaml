version: 2
defaults: {stage: Jobs}
cases:
  - name: A background command starts and ends in silence
    proves: "&"
    hint: Take the ampersand off before you run the line, and do not wait.
    steps:
      - type: ./hold a&
      - assert: {job: a, args: [./hold, a]}
      - silent: both
      - type: "./hold b x  &  "
      - assert: {job: b, args: [./hold, b, x]}
      - release: a
      - type: /bin/true
      - silent: both

  - name: The shell waits for its foreground command, and no other
    hint: Give waitpid that child's pid; wait() returns for whichever child ends first. A line's "&" holds for that line only.
    given:
      - type: ./hold a&
      - type: ./hold b
      - await: b
    steps:
      - {type: echo too soon, ahead: true}
      - release: a
      - absent: too soon
      - release: b
      - expect: too soon

  - name: jobs lists each job with its line as typed
    proves: jobs
    hint: Keep a copy of the line, with all its spaces and its ampersand. Extra arguments to jobs are ignored.
    given:
      - type: ./hold a&
      - type: "  ./hold   b  &"
    steps:
      - type: jobs all
      - expect:
          - {message: jobs_running, jid: 1, line: ./hold a&, pid: a, seconds: "{from_0_to_99}"}
          - {message: jobs_running, jid: 2, line: "  ./hold   b  &", pid: b, seconds: "{from_0_to_99}"}
        words: true

  - name: jobs drops finished jobs
    hint: Before printing, call waitpid with WNOHANG for each job, and remove all that have exited or been killed.
    given:
      - type: ./hold a&
      - type: ./hold b&
      - type: ./hold c&
      - type: ./hold d&
      - type: jobs
      - expect: {message: jobs_running, pid: a}
    steps:
      - release: a
      - {signal: TERM, to: b}
      - {release: d, status: 3}
      - type: jobs
      - absent: {message: jobs_running, pid: a}
      - absent: {message: jobs_running, pid: b}
      - expect: {message: jobs_running, jid: 3, pid: c}
      - silent: both

  - name: Finished jobs leave no zombies
    hint: A child that is never waited for stays a zombie. Reap finished jobs before each command.
    given:
      - type: ./hold a&
      - type: ./hold b&
      - release: a
      - release: b
    steps:
      - type: jobs
      - assert: {zombies: 0}

  - name: A new job's id is the highest in the list plus one
    hint: Remove finished jobs first, then take the maximum; do not keep a counter. A foreground command gets no id.
    given:
      - type: ./hold a&
      - type: ./hold b&
      - type: /bin/true
      - type: ./hold c&
      - release: a
      - release: c
    steps:
      - type: ./hold d&
      - type: jobs
      - expect: [{message: jobs_running, jid: 2, pid: b}, {message: jobs_running, jid: 3, pid: d}]
      - release: b
      - release: d
      - type: ./hold e&
      - type: jobs
      - expect: {message: jobs_running, jid: 1, pid: e}

  - name: A job id may have two digits
    hint: Read the whole number, and sort ids as numbers.
    processes: 16
    given:
      - type: ./hold a&
      - type: ./hold b&
      - {type: ./hold many&, times: 7}
      - type: ./hold c&
      - type: ./hold d&
    steps:
      - type: jobs
      - expect: [{message: jobs_running, jid: 2, pid: b}, {message: jobs_running, jid: 10, pid: c}]
      - type: kill -9 10
      - assert: {job: c, state: ended}
      - type: fg 11
      - expect: {message: job_resumed, pid: d}

  - name: A hundred jobs can run at once
    stage: Long sessions
    hint: Make sure that no array or counter stops short of 100.
    processes: 110
    steps:
      - {send: "./hold many&\n", times: 99}
      - {assert: {children: 99}, within: 8}
      - type: ./hold last&
      - type: jobs
      - expect: {message: jobs_running, jid: 100, pid: last}

  - name: kill sends the signal and says so
    proves: kill
    hint: The last argument is a job id; the message names the job's pid.
    given:
      - type: ./hold a&
      - type: ./hold b&
      - await: b
    steps:
      - type: kill -15 2
      - {expect: {message: signal_sent, signal: 15, pid: b}, words: true}
      - assert: {job: b, state: ended}
      - assert: {job: a, state: running}

  - name: kill sends the signal that it is given, and a job that lives on stays listed
    hint: Pass the number on to kill(). Leave it to waitpid to tell whether the job has ended.
    given:
      - type: ./hold a --deaf&
      - await: a
    steps:
      - type: kill -15 1
      - type: kill -2 1
      - assert: {job: a, state: running}
      - type: jobs
      - expect: {message: jobs_running, pid: a}
      - type: kill -19 1
      - assert: {job: a, state: stopped}
      - type: jobs
      - expect: "{any}hold a{any}"
      - type: kill -9 1
      - assert: {job: a, state: ended}
      - type: jobs
      - silent: both

  - name: kill checks its syntax first
    hint: It takes exactly a dash with digits, and then an integer. Return after the error.
    given: &one-job
      - type: ./hold a&
      - await: a
    steps:
      - type: kill
      - &kill-invalid {expect: {message: invalid_arguments, command: kill}}
      - type: kill -9
      - *kill-invalid
      - type: kill 9 1
      - *kill-invalid
      - type: kill 19 1
      - *kill-invalid
      - type: kill -x 1
      - *kill-invalid
      - type: kill -9 x
      - *kill-invalid
      - type: kill -9 1 2
      - *kill-invalid
      - silent: both
      - assert: {job: a, state: running}

  - name: kill names a job that does not exist
    hint: Remove finished jobs first. Then look the id up, and return if there is no such job.
    given:
      - type: ./hold a&
      - type: ./hold b&
      - release: a
    steps:
      - type: kill -9 4
      - expect: {message: no_such_job, command: kill, jid: 4}
      - silent: both
      - type: kill -9 1
      - expect: {message: no_such_job, jid: 1}
      - type: kill -9 -2
      - {expect: {message: no_such_job}, or: {message: invalid_arguments}}
      - assert: {job: b, state: running}

  - name: A signal that does not exist is a failed call
    hint: Let kill() refuse it, use perror, and do not say that it was sent.
    given: *one-job
    steps:
      - type: kill -100 1
      - absent: {message: signal_sent, pid: a}
      - expect: {message: call_failed, call: kill, error: Invalid argument}

  - name: fg prints the job's line and pid, and waits for it
    proves: fg
    hint: Print, send SIGCONT, and call waitpid on that job's pid.
    given:
      - type: ./hold a&
      - type: ./hold b&
      - type: ./hold c&
    steps:
      - type: fg 2
      - {expect: {message: job_resumed, line: ./hold b&, pid: b}, words: true}
      - {type: echo second, ahead: true}
      - release: c
      - absent: second
      - {release: b, say: first}
      - expect: [first, second]

  - name: fg alone takes the highest id, which then leaves the list
    hint: Remove finished jobs, take the last of the rest, and remove that from the list.
    given:
      - type: ./hold a&
      - type: ./hold b&
      - type: ./hold c&
      - type: ./hold d&
      - release: d
    steps:
      - type: fg
      - expect: {message: job_resumed, pid: c}
      - release: c
      - type: fg
      - expect: {message: job_resumed, pid: b}
      - release: b
      - type: jobs
      - expect: {message: jobs_running, pid: a}
      - silent: both

  - name: fg says when there is no such job
    hint: With an id, the message names it. Without, it says that the list is empty. Return after either.
    steps:
      - type: fg
      - {expect: {message: fg_no_jobs}, words: true}
      - silent: both
      - type: ./hold a&
      - type: fg 12
      - expect: {message: no_such_job, command: fg, jid: 12}
      - silent: both
      - type: fg -1
      - {expect: {message: no_such_job}, or: {message: invalid_arguments}}
      - type: fg 0
      - {expect: {message: no_such_job}, or: {message: invalid_arguments}}
      - release: a
      - type: fg 1
      - expect: {message: no_such_job, jid: 1}

  - name: kill and fg word their errors as the handout does
    hint: Copy each message from the handout; it names the command.
    given: *one-job
    steps:
      - type: kill
      - {expect: {message: invalid_arguments, command: kill}, words: true}
      - type: kill -9 4
      - {expect: {message: no_such_job, command: kill, jid: 4}, words: true}
      - type: fg 1 1
      - {expect: {message: invalid_arguments, command: fg}, words: true}
      - type: fg 12
      - {expect: {message: no_such_job, command: fg, jid: 12}, words: true}

  - name: fg checks its syntax first
    hint: It takes at most one argument, and all of that must be an integer.
    given: *one-job
    steps:
      - type: fg a
      - &fg-invalid {expect: {message: invalid_arguments, command: fg}}
      - type: fg 1 1
      - *fg-invalid
      - type: fg 1x
      - *fg-invalid
      - silent: both

  - name: quit kill lists the jobs and kills them
    hint: Remove finished jobs, print the count and each job, and send each SIGKILL.
    given:
      - type: ./hold a --deaf&
      - type: ./hold b&
      - type: ./hold c &
      - release: b
    steps:
      - type: quit kill
      - expect:
          - {message: quit_killing, count: 2}
          - {message: quit_killed_job, pid: a, line: ./hold a --deaf&}
          - {message: quit_killed_job, pid: c, line: ./hold c &}
        words: true
      - exit: normal
      - assert: {job: a, state: ended}
      - assert: {job: c, state: ended}

  - name: quit kill counts to zero too
    hint: The heading is printed even for an empty list.
    steps:
      - type: quit kill
      - expect: {message: quit_killing, count: 0}
      - exit: normal

  - name: Plain quit leaves the jobs alone
    hint: Kill only when the argument "kill" is given.
    given: *one-job
    steps:
      - type: quit killer
      - exit: normal
      - assert: {job: a, state: running}

  - name: fg resumes a stopped job
    stage: Signals
    needs: [stopped-jobs]
    hint: Send SIGCONT before you wait.
    given: &one-stopped
      - type: ./hold a
      - await: a
      - press: ctrl-z
      - assert: {job: a, state: stopped}
    steps:
      - type: fg 1
      - assert: {job: a, state: running}
      - {type: echo too soon, ahead: true}
      - absent: too soon

  - name: A job keeps its id through fg and Ctrl-Z
    stage: Signals
    needs: [stopped-jobs]
    hint: Remember the id while the job is in the foreground, and keep the list sorted. The next command does not inherit it.
    given:
      - type: ./hold a&
      - type: ./hold b&
      - type: ./hold c&
    steps:
      - type: fg 2
      - press: ctrl-z
      - type: ./hold d
      - press: ctrl-z
      - type: jobs
      - expect:
          - {message: jobs_running, jid: 1, pid: a}
          - {message: jobs_stopped, jid: 2, pid: b}
          - {message: jobs_running, jid: 3, pid: c}
          - {message: jobs_stopped, jid: 4, pid: d}
      - silent: both

  - name: bg resumes a stopped job and takes its mark off
    proves: bg
    stage: Signals
    needs: [stopped-jobs]
    hint: Print the line and the pid, send SIGCONT, and do not wait.
    given:
      - type: ./hold a
      - press: ctrl-z
      - type: ./hold b
      - press: ctrl-z
      - assert: {job: b, state: stopped}
    steps:
      - type: bg 1
      - {expect: {message: job_resumed, line: ./hold a, pid: a}, words: true}
      - assert: {job: a, state: running}
      - assert: {job: b, state: stopped}
      - type: jobs
      - expect: [{message: jobs_running, pid: a}, {message: jobs_stopped, pid: b}]

  - name: bg alone takes the stopped job with the highest id
    stage: Signals
    needs: [stopped-jobs]
    hint: Skip the jobs that are running, and take the mark off the one that you resume.
    given:
      - type: ./hold a
      - press: ctrl-z
      - type: ./hold b
      - press: ctrl-z
      - type: ./hold c&
      - assert: {job: b, state: stopped}
    steps:
      - type: bg
      - expect: {message: job_resumed, pid: b}
      - assert: {job: b, state: running}
      - assert: {job: a, state: stopped}
      - type: bg
      - assert: {job: a, state: running}

  - name: bg says why it has nothing to resume
    stage: Signals
    needs: [stopped-jobs]
    hint: Its messages are all for cerr; copy them from the handout, with its grammar.
    merged: false
    steps:
      - type: bg
      - {expect: {message: bg_no_stopped_jobs}, words: true, on: stderr}
      - type: ./hold a&
      - type: ./hold b&
      - type: bg
      - {expect: {message: bg_no_stopped_jobs}, words: true, on: stderr}
      - type: bg 2
      - {expect: {message: bg_already_running, jid: 2}, words: true, on: stderr}
      - silent: both
      - type: bg 5
      - {expect: {message: no_such_job, command: bg, jid: 5}, words: true, on: stderr}
      - silent: both
      - type: bg 1 2
      - {expect: {message: invalid_arguments, command: bg}, words: true, on: stderr}

  - name: bg checks its syntax first
    stage: Signals
    needs: [stopped-jobs]
    hint: It takes at most one argument, an integer. Return after the error.
    given: *one-stopped
    steps:
      - type: bg a
      - expect: {message: invalid_arguments, command: bg}
      - type: bg 1 2
      - expect: {message: invalid_arguments, command: bg}
      - assert: {job: a, state: stopped}

  - name: Seconds count from insertion, through bg, and restart after fg and Ctrl-Z
    stage: Signals
    needs: [stopped-jobs]
    hint: Store time() when a job is put in the list, also when it is put back; bg leaves it alone.
    given: *one-stopped
    steps:
      - sleep: 2
      - type: bg
      - type: ./hold b&
      - type: jobs
      - expect:
          - {message: jobs_running, jid: 1, pid: a, seconds: "{from_2_to_99}"}
          - {message: jobs_running, jid: 2, pid: b, seconds: "{from_0_to_1}"}
      - type: fg 1
      - press: ctrl-z
      - type: jobs
      - expect: {message: jobs_stopped, jid: 1, pid: a, seconds: "{from_0_to_1}"}

  - name: quit kill counts a stopped job, and says "jobs" for one
    stage: Signals
    needs: [stopped-jobs]
    hint: Stopped jobs are in the list too, and the word is always plural.
    given: *one-stopped
    steps:
      - type: quit kill
      - {expect: {message: quit_killing, count: 1}, words: true}
      - expect: {message: quit_killed_job, pid: a}
      - exit: normal
      - assert: {job: a, state: ended}

  - name: kill -19 does not mark a job as stopped
    basis: gosh
    needs: [stopped-jobs]
    given: *one-job
    steps:
      - type: kill -19 1
      - assert: {job: a, state: stopped}
      - type: jobs
      - expect: {message: jobs_running, pid: a}

  - name: kill -18 does not take the mark off
    basis: gosh
    needs: [stopped-jobs]
    given: *one-stopped
    steps:
      - type: kill -18 1
      - assert: {job: a, state: running}
      - type: jobs
      - expect: {message: jobs_stopped, pid: a}

  - name: A negative id is well-formed, and the job is looked for before the signal is
    basis: gosh
    needs: [stopped-jobs]
    steps:
      - type: fg -1
      - {expect: {message: no_such_job, command: fg, jid: -1}, words: true}
      - type: kill -9 -1
      - {expect: {message: no_such_job, command: kill, jid: -1}, words: true}
      - type: kill -512 512
      - expect: {message: no_such_job, command: kill, jid: 512}

  - name: A killed job is gone, with its children, before the next line
    basis: gosh
    extra_output: false
    steps:
      - type: ./hold a --children 1 &
      - await: a
      - send: "kill -9 1\njobs\nquit now kill\n"
      - expect: [{message: signal_sent, signal: 9, pid: a}, {message: quit_killing, count: 0}]
      - exit: 0
      - assert: {job: a, state: ended}
