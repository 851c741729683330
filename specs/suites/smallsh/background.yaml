version: 1
cases:
  # Runs in the background: 10
  - name: A background command starts in silence, and the shell goes on
    points: 5
    hint: If the last word is "&", drop it and do not wait.
    steps:
      - type: ./hold a &
      - assert: {job: a, args: [./hold, a]}
      - type: echo not waiting
      - expect: not waiting
      - silent: stderr

  - name: The shell waits for its foreground child, and no other
    points: 3
    hint: Give waitpid that child's pid; wait() returns for whichever child ends first.
    steps:
      - type: ./hold a &
      - type: ./hold b
      - await: b
      - {type: echo second, ahead: true}
      - release: a
      - silent: stdout
      - {release: b, say: first}
      - expect: [first, second]

  - name: A background child stays in the shell's process group
    points: 1
    hint: This shell has no job control; do not call setpgid.
    steps:
      - type: ./hold a &
      - assert: {job: a, group_of: shell}

  - name: A background child keeps the shell's input
    points: 1
    basis: reference
    hint: Do not redirect it to /dev/null.
    script: |
      ./hold a &
      ./hold b
    steps:
      - await: a
      - await: b
      - {tell: a, do: read}
      - type: for the child
      - expect: for the child

  # Reports the exit status: 10
  - name: A background child's exit is reported before the next prompt
    points: 4
    hint: Before each prompt call waitpid with WNOHANG, and print on stderr. Mind the two full stops.
    steps:
      - type: ./hold a &
      - {release: a, status: 3}
      - type: ""
      - {expect: "Child process {a.pid} done. Exit status 3.", on: stderr}

  - name: Every finished child is reported and reaped
    points: 2
    hint: Call waitpid in a loop until it has nothing more, or zombies stay.
    steps:
      - type: ./hold a &
      - type: ./hold b &
      - release: a
      - {release: b, status: 1}
      - type: ""
      - expect: ["{any}{a.pid}{any}", "{any}{b.pid}{any}"]
        order: any
        on: stderr
      - assert: {zombies: 0}

  - name: A child is reported at no other moment
    points: 1
    hint: Check before the prompt, and not in a SIGCHLD handler.
    steps:
      - type: ./hold a &
      - type: ./hold b
      - await: b
      - release: a
      - silent: stderr
      - release: b
      - {expect: "{any}{a.pid}{any}", on: stderr}

  - name: A script reports its background children too
    points: 1
    hint: Only the prompt depends on the mode; the check before it does not.
    script: |
      ./hold a &
      ./hold b
      ./hold c
    steps:
      - await: b
      - release: a
      - release: b
      - {expect: "{any}{a.pid}{any}", on: stderr}

  - name: A background child that ends before the shell goes on is reported
    points: 1
    hint: The child may end before fork returns in the parent; waitpid still reports it.
    steps:
      - {type: false &, race: child-first}
      - assert: {children: 0}
      - type: ""
      - {expect: "Child process {child.pid} done.{any}1{any}", on: stderr}

  - name: A background command that cannot be run is a child that fails
    points: 1
    hint: The error belongs to the child, so the parent sets $! and reports its end as usual.
    steps:
      - type: no-such-command &
      - assert: {children: 0}
      - type: echo $!
      - expect: "{child.pid}"
      - {expect: 'Child process {child.pid} done. Exit status {/[1-9]\d*/}{any}', on: stderr, skip: true}

  # Reports a signal: 5
  - name: A background child's death by a signal is reported
    points: 5
    hint: Check WIFSIGNALED, and print WTERMSIG.
    steps:
      - type: ./hold a &
      - {signal: TERM, to: a}
      - assert: {job: a, state: ended}
      - type: ""
      - {expect: "Child process {a.pid} done. Signaled 15.", on: stderr}

  # Continues a stopped background child: 10
  - name: A stopped background child is reported
    points: 5
    hint: waitpid reports a stopped child only with WUNTRACED. Say nothing when it goes on.
    steps:
      - type: ./hold a &
      - {signal: STOP, to: a}
      - assert: {job: a, state: stopped}
      - type: ""
      - {expect: "Child process {a.pid} stopped. Continuing.", on: stderr}
      - type: ""

  - name: A stopped background child is continued
    points: 5
    hint: Send it SIGCONT.
    steps:
      - type: ./hold a &
      - {signal: STOP, to: a}
      - assert: {job: a, state: stopped}
      - type: ""
      - assert: {job: a, state: running}

  # Continues a stopped foreground child: 5
  - name: A stopped foreground child is continued in the background
    points: 5
    hint: Wait with WUNTRACED; for a stop, send SIGCONT, print the notice, set $! and stop waiting.
    steps:
      - type: ./hold a
      - {signal: STOP, to: a}
      - {expect: "Child process {a.pid} stopped. Continuing.", on: stderr}
      - assert: {job: a, state: running}
      - type: echo $!
      - expect: "{a.pid}"

  - name: A stopped foreground child keeps the status, and its end is reported
    basis: gosh
    steps:
      - type: "false"
      - type: ./hold a
      - {signal: STOP, to: a}
      - {expect: "Child process {a.pid} stopped. Continuing.", on: stderr}
      - release: a
      - type: echo $?
      - expect: "1"
      - {expect: "Child process {a.pid} done. Exit status 0.", on: stderr}

  - name: A background child's failed redirection gives the status 1
    basis: gosh
    steps:
      - type: cat < &
      - assert: {children: 0}
      - type: echo $!
      - expect: "{child.pid}"
      - {expect: ["smallsh: a redirection has no file name", "Child process {child.pid} done. Exit status 1."], on: stderr}
