version: 1
cases:
  - name: Redirection creates a file, with or without spaces
    hint: Split the line at ">", trim both sides, and open with O_CREAT and a mode.
    steps:
      - type: echo one > spaced
      - type: echo two>glued
      - file: {name: spaced, content: "one\n"}
      - file: {name: glued, content: "two\n"}
      - type: cat spaced glued
      - expect: [one, two]

  - name: Redirection replaces what the file held
    hint: Open with O_TRUNC, or the end of the old text stays.
    files: {f: "a much longer old line\n"}
    steps:
      - type: echo new > f
      - file: {name: f, content: "new\n"}

  - name: Appending keeps what the file held, or creates it
    hint: Look for ">>" before ">", and open with O_APPEND and O_CREAT.
    files: {f: "old\n"}
    steps:
      - type: echo new>> f
      - file: {name: f, content: "old\nnew\n"}
      - type: echo first >> g
      - file: {name: g, content: "first\n"}

  - name: A builtin can be redirected, and the shell's output comes back
    hint: Save standard output with dup, run the builtin in the shell itself, flush, and restore it.
    steps:
      - type: showpid > f
      - type: showpid >> f
      - file: {name: f, content: "smash pid is {shell.pid}\nsmash pid is {shell.pid}\n"}
      - type: pwd
      - expect: "{dir}"

  - name: Redirection leaves standard error alone
    hint: Only descriptor 1 is replaced.
    steps:
      - type: cd a b > f
      - expect: "smash error: {text}"
      - file: {name: f, content: ""}

  - name: A file that cannot be opened keeps the command from running
    hint: Open the file first; if that fails, use perror and return.
    steps:
      - type: touch ran > nowhere/f
      - expect: "smash error: open failed: No such file or directory"
      - file: {name: ran, absent: true}

  - name: A redirected command ignores its ampersand
    hint: It runs in the foreground, and the ampersand is no part of the file's name.
    steps:
      - type: ./hold a > f &
      - await: a
      - {type: echo second, ahead: true}
      - silent: stdout
      - {release: a, say: first}
      - expect: second
      - file: {name: f, content: "first\n"}

  - name: All that is printed during a redirected fg lands in the file
    basis: reference
    hint: While a builtin is redirected, so is the shell's whole standard output.
    steps:
      - type: ./hold a&
      - await: a
      - type: fg > f
      - press: ctrl-z
      - file:
          name: f
          content: |
            ./hold a& : {a.pid}
            smash: got ctrl-Z
            smash: process {a.pid} was stopped

  - name: A pipe carries output, up to its end
    hint: The reader sees end of file only when every copy of the write end is closed, the shell's too.
    steps:
      - type: echo one two three | wc -w
      - expect: "3"
      - type: echo glued|cat
      - expect: glued

  - name: A pipe carries more than it can hold
    hint: Start both sides before you wait for either, or the writer blocks on a full pipe.
    steps:
      - type: seq 100000 | tail -1
      - expect: "100000"

  - name: The shell waits for both sides of a pipe
    hint: Call waitpid for each of the two children.
    steps:
      - type: ./hold a | ./hold b
      - await: a
      - await: b
      - {type: echo after, ahead: true}
      - release: b
      - silent: stdout
      - release: a
      - expect: after

  - name: A pipe ignores a last ampersand
    hint: A line with a pipe always runs in the foreground.
    steps:
      - type: ./hold a | ./hold b &
      - await: a
      - await: b
      - {type: echo second, ahead: true}
      - release: a
      - {release: b, say: first}
      - expect: [first, second]

  - name: A pipe with an ampersand carries standard error only
    hint: For "|&", put the pipe on descriptor 2 of the left side, and leave descriptor 1 alone.
    files: {f: "to stdout\n"}
    steps:
      - type: cat f missing |& tr a-z A-Z
      - expect: [to stdout, "{any}MISSING{any}"]
        order: any

  - name: showpid in a pipe prints the shell's pid
    basis: reference
    hint: In a forked child getpid gives the child's; save the shell's pid at the start.
    steps:
      - type: showpid | cat
      - expect: smash pid is {shell.pid}
      - type: /bin/true | showpid
      - expect: smash pid is {shell.pid}

  - name: jobs and kill in a pipe see the real jobs
    basis: reference
    hint: A forked child cannot waitpid for the shell's children, and must not take that for their end.
    steps:
      - type: ./hold a&
      - await: a
      - type: jobs | cat
      - expect: "[1] {any}{a.pid}{any}"
      - type: kill -9 1 | cat
      - expect: "{any}{a.pid}"
      - assert: {job: a, state: ended}

  - name: A builtin's errors pass through the pipe with an ampersand
    basis: reference
    hint: Builtins write errors to descriptor 2, so the same dup2 serves them.
    steps:
      - type: cd a b |& tr a-z A-Z
      - expect: "SMASH ERROR: {text}"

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
    steps:
      - type: cat missing | & tr a-z A-Z | cut -c1-3 > f
      - file: {name: f, content: "CAT\n"}

  - name: cd and chprompt in a pipe have no lasting effect
    basis: gosh
    files: {d/: ""}
    steps:
      - type: cd d | cat
      - type: chprompt z | cat
      - type: pwd
      - expect: "{dir}"

  - name: Quotes, lists and other redirections are left to bash
    basis: gosh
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
    files: {d/inside: ""}
    steps:
      - type: cd d && ls
      - expect: inside
      - type: kill -9 1; jobs
      - expect: 'smash error:> "kill -9 1; jobs"'
      - type: jobs; ls
      - expect: 'smash error:> "jobs; ls"'
      - type: ./hold a&
      - await: a
      - type: kill -9 1>k
      - file: {name: k, content: "signal number 9 was sent to pid {a.pid}\n"}
      - type: showpid > /dev/full
      - expect: "smash error: write failed: No space left on device"

  - name: Ctrl-C ends a wait for a FIFO
    basis: gosh
    steps:
      - type: mkfifo p
      - type: echo x > p
      - press: ctrl-c
      - expect: ["smash: got ctrl-C", "smash: process {child.pid} was killed"]
      - type: showpid > p
      - press: ctrl-c
      - expect: "smash: got ctrl-C"
      - type: head p
      - press: ctrl-c
      - expect: "smash: got ctrl-C"
      - type: pwd
      - expect: "{dir}"
