# Bash would redirect an external command by itself, so each case first shows that smash does.
version: 2
defaults: {stage: Redirection and pipes}
cases:
  - name: A builtin can be redirected, and the shell's output comes back
    hint: Save standard output with dup, run the builtin in the shell itself, flush, and restore it.
    steps:
      - type: showpid > f
      - silent: both
      - type: cat f
      - expect: {message: showpid, pid: "{int}"}
      - type: showpid >> f
      - silent: both
      - type: cat f
      - expect: [{message: showpid, pid: "{int}"}, {message: showpid, pid: "{int}"}]
      - type: pwd
      - expect: "{dir}"

  - name: Redirection creates a file, with or without spaces
    proves: ">"
    hint: Split the line at ">", trim both sides, and open with O_CREAT and a mode.
    given: &redirection-works
      - type: showpid > pid
      - file: {name: pid, content: "{text}\n"}
    steps:
      - type: echo one   >   spaced
      - type: echo two>glued
      - file: {name: spaced, content: "one\n"}
      - file: {name: glued, content: "two\n"}
      - type: cat spaced glued
      - expect: [one, two]
      - type: echo three > spaced
      - file: {name: spaced, content: "three\n"}

  - name: Redirection replaces what the file held
    hint: Open with O_TRUNC, or the end of the old text stays.
    files: {f: "a much longer old line\n"}
    given: *redirection-works
    steps:
      - type: echo new > f
      - file: {name: f, content: "new\n"}

  - name: Appending keeps what the file held, or creates it
    hint: Look for ">>" before ">", and open with O_APPEND and O_CREAT.
    files: {f: "old\n"}
    given: *redirection-works
    steps:
      - type: echo new>> f
      - file: {name: f, content: "old\nnew\n"}
      - type: echo first >>g
      - type: echo second >> g
      - file: {name: g, content: "first\nsecond\n"}

  - name: Redirection leaves standard error alone
    hint: Only descriptor 1 is replaced.
    given: *redirection-works
    steps:
      - type: cd a b > f
      - expect: {message: cd_too_many}
      - file: {name: f, content: ""}

  - name: A file that cannot be opened keeps the command from running
    hint: Open the file first; if that fails, use perror and return, with standard output as it was.
    given: *redirection-works
    steps:
      - type: touch ran > nowhere/f
      - {expect: {message: call_failed, call: open, error: No such file or directory}, words: true}
      - file: {name: ran, absent: true}
      - type: pwd
      - expect: "{dir}"

  - name: A redirected command ignores its ampersand
    hint: It runs in the foreground, and the ampersand is no part of the file's name.
    given: *redirection-works
    steps:
      - type: ./hold a > f &
      - await: a
      - {type: echo second, ahead: true}
      - silent: stdout
      - {release: a, say: first}
      - expect: second
      - file: {name: f, content: "first\n"}

  - name: showpid in a pipe prints the shell's pid
    needs: [pipes]
    hint: In a forked child getpid gives the child's; save the shell's pid at the start.
    steps:
      - type: showpid | sed s/^/piped:/
      - expect: piped:{any}{shell.pid}{any}
      - type: /bin/true | showpid
      - expect: {message: showpid, pid: shell}

  - name: A pipe carries output, up to its end
    proves: "|"
    needs: [pipes]
    hint: The reader sees end of file only when every copy of the write end is closed, the shell's too.
    steps:
      - type: showpid | sed s/^/piped:/
      - expect: piped:{text}
      - type: echo one two | tr a-z A-Z
      - expect: ONE TWO
      - type: echo glued|tr a-z A-Z
      - expect: GLUED
      - type: pwd
      - expect: "{dir}"
      - assert: {children: 0, zombies: 0}

  - name: A pipe carries more than it can hold
    needs: [pipes]
    hint: Start both sides before you wait for either, or the writer blocks on a full pipe.
    given: &pipes-work
      - type: showpid | sed s/^/piped:/
      - expect: piped:{text}
    steps:
      - type: seq 30000 | tail -1
      - expect: "30000"

  - name: The shell waits for both sides of a pipe
    needs: [pipes]
    hint: Call waitpid for each of the two children.
    given: *pipes-work
    steps:
      - type: ./hold a | ./hold b
      - {type: echo after, ahead: true}
      - release: b
      - silent: stdout
      - release: a
      - expect: after
      - type: ./hold c | ./hold d
      - {type: echo later, ahead: true}
      - release: c
      - silent: stdout
      - release: d
      - expect: later

  - name: A pipe ignores a last ampersand
    needs: [pipes]
    hint: A line with a pipe always runs in the foreground.
    given: *pipes-work
    steps:
      - type: ./hold a | ./hold b &
      - {type: echo second, ahead: true}
      - release: a
      - {release: b, say: first}
      - expect: [first, second]

  - name: A pipe with an ampersand carries standard error only
    needs: [pipes]
    hint: For "|&", put the pipe on descriptor 2 of the left side, and leave descriptor 1 alone. For "|" it is the other way round.
    files: {f: "to stdout\n"}
    steps:
      - type: cat f missing |& tr a-z A-Z
      - expect: [to stdout, "{any}MISSING{any}"]
        order: any
      - type: cat f missing | tr a-z A-Z
      - expect: [TO STDOUT, "{any}missing{any}"]
        order: any

  - name: jobs and kill in a pipe see the real jobs
    needs: [pipes, bash-runs-all] # Only that term's tests show it.
    basis: reference
    hint: A forked child cannot waitpid for the shell's children, and must not take that for their end.
    given:
      - type: ./hold a&
      - await: a
    steps:
      - type: jobs | cat
      - expect: {message: jobs_running, pid: a}
      - type: kill -9 1 | cat
      - assert: {job: a, state: ended}

  - name: A builtin's errors pass through the pipe with an ampersand
    needs: [pipes]
    hint: Builtins write errors to descriptor 2, so the same dup2 serves them. Put it back afterwards.
    given: *pipes-work
    merged: false
    steps:
      - type: cd a b |& sed s/^/piped:/
      - expect: piped:{text}
      - type: cd a b
      - {expect: {message: cd_too_many}, on: stderr}

  - name: The shell works the same after many redirections
    stage: Long sessions
    hint: Close the file, and the copy of standard output, when the command is over.
    given:
      - {type: showpid >> f, times: 10}
    steps:
      - type: cat f
      - expect: {message: showpid, pid: "{int}"}
      - assert: {tidy: true}

  - name: The shell works the same after many pipes
    stage: Long sessions
    needs: [pipes]
    hint: Close both ends of each pipe in the shell, and reap both children.
    given:
      - {type: pwd | pwd, times: 10}
    steps:
      - type: showpid | sed s/^/piped:/
      - expect: piped:{text}
      - assert: {zombies: 0, tidy: true}

  - name: All that is printed during a redirected fg lands in the file
    basis: gosh # The handout sends no signal to such a line.
    needs: [stopped-jobs]
    steps:
      - type: ./hold a&
      - type: fg > f
      - press: ctrl-z
      - silent: both
      - type: cat f
      - expect: [{message: job_resumed, pid: a}, {message: got_ctrl_z}, {message: process_stopped, pid: a}]

  - name: Pipes and redirections leave no descriptor open
    basis: gosh # The handout does not ask for it.
    steps:
      - type: showpid > f
      - type: showpid | cat > f
      - type: ./hold a | ./hold b > f
      - assert: {job: a, descriptors: [0, 1, 2]}
      - assert: {job: b, descriptors: [0, 1, 2]}

  - name: A new file can be read and written by all, less the umask
    basis: gosh
    steps:
      - type: echo x > f
      - file: {name: f, mode: "0644"}

  - name: Pipes may be long, spelt with a space, and redirected
    basis: gosh
    needs: [bash-runs-all]
    steps:
      - type: cat missing | & tr a-z A-Z | cut -c1-3 > f
      - file: {name: f, content: "CAT\n"}

  - name: cd and chprompt in a pipe have no lasting effect
    basis: gosh
    files: {d/: ""}
    steps:
      - type: cd d | cat
      - type: chprompt z | cat
      - {prompt: {message: prompt}, words: true}
      - type: pwd
      - expect: "{dir}"

  - name: Quotes, lists and other redirections are left to bash
    basis: gosh
    needs: [bash-runs-all]
    extra_output: false
    steps:
      - type: echo "a>b|c"
      - expect: a>b|c
      - type: false || echo or && echo and
      - expect: [or, and]
      - type: cat missing 2> e
      - file: {name: e, content: "cat: {text}\n"}
      - type: cat missing 2>&1 | wc -l
      - expect: "1"

  - name: A builtin drops nothing of a line in silence
    basis: gosh
    needs: [bash-runs-all]
    files: {d/inside: ""}
    steps:
      - type: cd d && ls
      - expect: inside
      - type: kill -9 1; jobs
      - {expect: {message: bad_command, line: kill -9 1; jobs}, words: true}
      - type: jobs; ls
      - {expect: {message: bad_command, line: jobs; ls}, words: true}
      - type: ./hold a&
      - type: kill -9 1>k
      - type: cat k
      - expect: {message: signal_sent, signal: 9, pid: a}
      - type: showpid > /dev/full
      - {expect: {message: call_failed, call: write, error: No space left on device}, words: true}

  - name: Ctrl-C ends a wait for a FIFO
    basis: gosh
    needs: [head]
    extra_output: false
    steps:
      - type: mkfifo p
      - type: echo x > p
      - press: ctrl-c
      - expect: [{message: got_ctrl_c}, {message: process_killed, pid: child}]
      - type: showpid > p
      - press: ctrl-c
      - expect: {message: got_ctrl_c}
      - type: head p
      - press: ctrl-c
      - expect: {message: got_ctrl_c}
      - type: pwd
      - expect: "{dir}"
