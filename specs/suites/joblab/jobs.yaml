version: 1
cases:
  - name: The shell waits for a foreground job
    hint: After starting a foreground job, call waitfg; it returns only when the job has left the foreground.
    extra_output: true
    steps:
      - type: ./hold a
      - await: a
      - {type: /bin/echo second, ahead: true}
      - absent: second
      - {release: a, say: first}
      - expect: [first, second]

  - name: A job that exits by itself is not reported
    basis: reference
    hint: Print a notice only for WIFSIGNALED and WIFSTOPPED, whatever the exit status.
    steps:
      - type: ./hold a
      - {release: a, status: 3}
      - type: /bin/echo next
      - expect: next

  - name: The shell does not wait for a background job
    hint: parseline returns true for a line that ends in an ampersand; skip waitfg for it.
    extra_output: true
    steps:
      - type: ./hold a &
      - assert: {job: a, args: [./hold, a]}
      - type: /bin/echo not waiting
      - expect: not waiting

  - name: A background job is announced with its id, pid and line
    hint: Print "[jid] (pid) " and the line as it was typed. The line has its own newline already.
    steps:
      - type: "./hold a   x &"
      - expect: "[1] ({a.pid}) ./hold a   x &"
      - type: ./hold b &
      - expect: "[2] ({b.pid}) ./hold b &"

  - name: A last word that starts with an ampersand means background
    basis: reference
    hint: parseline looks only at that word's first character.
    extra_output: true
    steps:
      - type: ./hold a &x
      - assert: {job: a, args: [./hold, a]}
      - type: /bin/echo not waiting
      - expect: not waiting

  - name: jobs prints nothing when there are none
    hint: Delete a job from the table when it is reaped.
    steps:
      - type: /bin/true
      - type: jobs
      - silent: both

  - name: jobs lists running and stopped jobs
    hint: Call listjobs, and set a job's state to ST when waitpid reports that it has stopped.
    steps:
      - type: ./hold a &
      - await: a
      - type: ./hold b
      - {signal: STOP, to: b}
      - assert: {job: b, state: stopped}
      - type: jobs
      - {expect: "[1] ({a.pid}) Running ./hold a &", skip: true}
      - expect: "[2] ({b.pid}) Stopped ./hold b"

  - name: Builtins ignore extra arguments and an ampersand
    basis: reference
    hint: Compare only argv[0] with a builtin's name.
    steps:
      - type: ./hold a &
      - await: a
      - type: jobs now &
      - {expect: "[1] ({a.pid}) Running ./hold a &", skip: true}
      - type: bg %1 extra &
      - expect: "[1] ({a.pid}) ./hold a &"

  - name: A finished background job leaves the list
    hint: Call deletejob in the SIGCHLD handler for every child that has ended.
    extra_output: true
    steps:
      - type: ./hold a &
      - type: ./hold b &
      - release: a
      - type: jobs
      - absent: Running ./hold a
      - expect: "[2] ({b.pid}) Running ./hold b &"

  - name: A new job's id is the highest in use plus one
    basis: reference
    hint: Leave the numbering to the starter code's addjob and deletejob.
    extra_output: true
    steps:
      - type: ./hold a &
      - type: ./hold b &
      - type: ./hold c &
      - await: c
      - release: a
      - release: c
      - type: ./hold d &
      - expect: "[3] ({d.pid}) ./hold d &"

  - name: Sixteen jobs fit in the table
    basis: reference
    hint: Add each job exactly once.
    extra_output: true
    steps:
      - {type: /bin/sleep 600 &, times: 16}
      - assert: {children: 16}
      - type: jobs
      - expect: "[16] ({last.pid}) Running /bin/sleep 600 &"

  - name: A finished background job leaves no zombie
    hint: A child that is never waited for stays a zombie. Reap in the SIGCHLD handler, with waitpid(-1, ...).
    steps:
      - type: ./hold a &
      - release: a
      - assert: {job: a, state: reaped}

  - name: Children that end together are all reaped
    hint: Signals are not queued, so one SIGCHLD may stand for several children. Call waitpid in a loop.
    steps:
      - type: ./hold a &
      - type: ./hold b &
      - type: ./hold c &
      - await: c
      - signal: STOP # so that the three signals become one
      - exit: stopped
      - release: a
      - release: b
      - release: c
      - signal: CONT
      - assert: {zombies: 0}

  - name: Reaping one child does not wait for the others
    hint: Without WNOHANG the handler's waitpid blocks until the next child ends, and the shell hangs.
    extra_output: true
    steps:
      - type: ./hold a &
      - type: ./hold b &
      - await: b
      - release: a
      - type: /bin/echo not stuck
      - expect: not stuck

  - name: A background job's end does not end the wait for the foreground job
    hint: waitfg must check the job's state again after each wake-up; one pause() is not enough.
    extra_output: true
    steps:
      - type: ./hold a &
      - type: ./hold b
      - await: b
      - {type: /bin/echo too soon, ahead: true}
      - release: a
      - absent: too soon
      - release: b
      - expect: too soon

  - name: The shell rests while it waits
    hint: A bare loop in waitfg spins and burns the processor. Sleep in it, or better, call sigsuspend.
    steps:
      - type: ./hold a
      - await: a
      - assert: {idle: true}

  - name: Each job leads a process group of its own
    hint: Call setpgid(0, 0) in the child, between fork and exec.
    steps:
      - type: ./hold a &
      - assert: {job: a, own_group: true}
      - type: ./hold b
      - assert: {job: b, own_group: true}

  - name: A child starts with no signal blocked
    basis: reference
    hint: A child inherits the blocked SIGCHLD. Restore the signal mask in the child before exec.
    steps:
      - type: /bin/sleep 600 &
      - {await: a, command: /bin/sleep 600}
      - assert: {job: a, blocked: [], heeds: [INT, TSTP]}

  - name: A child inherits only the three standard descriptors
    basis: reference
    hint: Close what you open before exec, or a descriptor leaks to every child.
    steps:
      - type: ./hold a
      - assert: {job: a, descriptors: [0, 1, 2]}

  - name: A foreground child that ends before the shell goes on is not waited for
    hint: >-
      This is the race with addjob: the handler reaps the child before it is in the table, and waitfg
      then waits for ever. Block SIGCHLD before fork, and unblock it after addjob.
    extra_output: true
    steps:
      - {type: /bin/true, race: child-first}
      - type: /bin/echo went on
      - expect: went on

  - name: A background child that ends before the shell goes on leaves no job behind
    hint: >-
      This is the race with addjob: the handler finds no job to delete, and a dead one is added after it.
      Block SIGCHLD before fork, and unblock it after addjob.
    steps:
      - {type: /bin/true &, race: child-first}
      - assert: {children: 0}
      - type: jobs
      - absent: Running

  - name: A child that is slow to start still gets its own group
    hint: The parent may run long before the child does. Do not rely on either going first.
    steps:
      - {type: ./hold a, race: parent-first}
      - assert: {job: a, state: running, own_group: true}

  - name: jobs is sorted by id
    basis: gosh
    extra_output: true
    steps:
      - type: ./hold a &
      - type: ./hold b &
      - release: a
      - type: ./hold c &
      - type: jobs
      - expect: ["[2] ({b.pid}) Running ./hold b &", "[3] ({c.pid}) Running ./hold c &"]

  - name: There is no limit of sixteen jobs
    basis: gosh
    extra_output: true
    steps:
      - {type: /bin/sleep 600 &, times: 17}
      - expect: "[17] ({last.pid}) /bin/sleep 600 &"

  - name: A job that is resumed from outside shows as running
    basis: gosh
    extra_output: true
    steps:
      - type: ./hold a &
      - {signal: STOP, to: a}
      - expect: "Job [1] ({a.pid}) stopped by signal 19"
      - {signal: CONT, to: a}
      - type: jobs
      - expect: "[1] ({a.pid}) Running ./hold a &"
