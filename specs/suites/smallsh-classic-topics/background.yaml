version: 2
defaults: {stage: Background jobs}
cases:
  - name: A background command is announced, and the shell goes on
    proves: "&"
    hint: Print the pid that fork returned, and do not wait.
    steps:
      - type: ./hold a &
      - {expect: {message: background_started, pid: a}, words: true}
      - assert: {job: a, args: [./hold, a]}
      - type: ./hold b &
      - expect: {message: background_started, pid: b}
      - type: echo not waiting
      - expect: not waiting

  - name: Blanks may follow the ampersand
    hint: Look for the ampersand in the last word, not in the last character of the line.
    given:
      - type: ./hold a &
      - assert: {job: a, args: [./hold, a]}
    steps:
      - type: "./hold b &  "
      - assert: {job: b, args: [./hold, b]}
      - type: echo not waiting
      - expect: not waiting

  - name: A background command reads from /dev/null
    hint: Unless the line redirects it, open /dev/null for reading on descriptor 0 in the child.
    files: {read: "#!/bin/sh\ncat && echo ended > $1\n"}
    steps:
      - type: ./read one &
      - file: {name: one, content: "ended\n"}
      - type: ./read two > out &
      - file: {name: two, content: "ended\n"}
      - type: ./hold a &
      - type: echo not waiting
      - expect: not waiting

  - name: A background command writes to /dev/null
    hint: Unless the line redirects it, open /dev/null for writing on descriptor 1 in the child.
    files: {in: "text\n", write: "#!/bin/sh\necho unheard && echo wrote > $1\n"}
    steps:
      - type: ./write one &
      - file: {name: one, content: "wrote\n"}
      - absent: unheard
      - type: ./write two < in &
      - file: {name: two, content: "wrote\n"}
      - absent: unheard
      - type: echo heard
      - expect: heard

  - name: A background command's own redirections win
    hint: Use /dev/null only for the stream that the line leaves alone.
    files: {in: "from the file\n"}
    steps:
      - type: ./hold a < in > out &
      - assert: {job: a, args: [./hold, a]}
      - {tell: a, do: copy}
      - file: {name: out, content: "from the file\n"}

  - name: A background child's exit is reported before the next prompt
    hint: Before each prompt call waitpid with WNOHANG, and print that child's pid and WEXITSTATUS.
    given:
      - type: ./hold a &
      - type: ./hold b &
    steps:
      - {release: a, status: 3}
      - type: "true"
      - {expect: {message: child_exited, pid: a, status: 3}, earlier: true}
      - release: b
      - type: "true"
      - {expect: {message: child_exited, pid: b, status: 0}, earlier: true}

  - name: A background child's death by a signal is reported
    hint: Check WIFSIGNALED, and print WTERMSIG, in other words than an exit value.
    given:
      - type: ./hold a &
      - type: ./hold b &
    steps:
      - {signal: TERM, to: b}
      - assert: {job: b, state: ended}
      - type: "true"
      - {expect: {message: child_signaled, pid: b, signal: 15}, words: true, earlier: true}
      - {release: a, status: 15}
      - type: "true"
      - {expect: {message: child_exited, pid: a, status: 15}, words: true, earlier: true}

  - name: Every finished child is reaped
    hint: Go through all the children before each prompt, also the one after a child that you have just removed.
    given:
      - type: ./hold a &
      - type: ./hold b &
      - type: ./hold c &
      - type: ./hold d &
      - release: a
      - release: b
      - release: d
    steps:
      - type: "true"
      - assert: {zombies: 0}
      - expect: [{message: child_exited, pid: a}, {message: child_exited, pid: b}, {message: child_exited, pid: d}]
        order: any
        earlier: true

  - name: A child is reported once, and only when it has ended
    hint: waitpid returns 0 for a child that still runs, and -1 for one that you have reaped already. Forget that one.
    given:
      - type: ./hold a &
      - type: ./hold b &
      - type: ./hold c &
      - release: b
      - type: "true"
      - {expect: {message: child_exited, pid: b}, earlier: true}
    steps:
      - type: "true"
      - silent: both
      - type: ./hold d &
      - release: c
      - type: "true"
      - {expect: {message: child_exited, pid: c}, earlier: true}
      - release: a
      - type: "true"
      - {expect: {message: child_exited, pid: a}, earlier: true}
      - release: d
      - type: "true"
      - {expect: {message: child_exited, pid: d}, earlier: true}
      - type: "true"
      - silent: both

  - name: A finished child is reported after every kind of line
    hint: Every path back to the prompt must pass the check, also those of a builtin, a blank line and a comment.
    given:
      - type: ./hold a &
      - type: ./hold b &
      - type: ./hold c &
    steps:
      - release: a
      - type: cd .
      - {expect: {message: child_exited, pid: a}, earlier: true}
      - release: b
      - type: ""
      - {expect: {message: child_exited, pid: b}, earlier: true}
      - release: c
      - type: "# nothing"
      - {expect: {message: child_exited, pid: c}, earlier: true}

  - name: The twelfth background child is reported like the first
    stage: Long sessions
    hint: Make room for many children, or let waitpid(-1, ...) find them.
    processes: 16
    given:
      - {type: ./hold many &, times: 11}
      - type: ./hold a &
    steps:
      - release: a
      - type: "true"
      - {expect: {message: child_exited, pid: a}, earlier: true}

  - name: The shell waits for its foreground child, and no other
    hint: Give waitpid that child's pid; wait() returns for whichever child ends first. A line's "&" holds for that line only.
    given:
      - type: ./hold a &
      - type: ./hold b
      - await: b
    steps:
      - {type: echo too soon, ahead: true}
      - release: a
      - absent: too soon
      - release: b
      - expect: too soon

  - name: A background child leaves the status alone
    hint: Use another variable for the status of background children.
    given:
      - type: ./hold a &
      - type: ./hold b
      - {release: b, status: 42}
      - type: ./hold c &
    steps:
      - {release: a, status: 7}
      - {signal: TERM, to: c}
      - type: cd .
      - type: status
      - expect: {message: status_exited, status: 42}

  - name: A background child that ends before the shell goes on is reported
    hint: The child may end before fork returns in the parent; a waitpid right after the fork would swallow its status.
    steps:
      - {type: false &, race: child-first}
      - assert: {children: 0}
      - type: "true"
      - {expect: {message: child_exited, pid: child, status: 1}, earlier: true}
