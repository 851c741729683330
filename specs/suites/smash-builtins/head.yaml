version: 2
messages:
  head_no_file: "smash error: head: not enough arguments"
defaults:
  stage: More builtins
  needs: [head]
  # The system's head must not stand in for the builtin.
  env: {PATH: "{dir}/bin:/usr/bin:/bin"}
  files: {bin/head: "#!/bin/sh\n", twelve: "a\nb\nc\nd\ne\nf\ng\nh\ni\nj\nk\nl\n", short: "one\ntwo", big: "#!/bin/sh\nseq 9000 > numbers\n"}
cases:
  - name: head is a builtin
    proves: head
    hint: Use open, read and write; running the head program costs points.
    steps:
      - type: head -1 twelve
      - expect: "a{any}"

  - name: head prints ten lines, or as many as it is told
    hint: Count newlines as you copy; N is 10 unless it is given, each time.
    steps:
      - type: head -2 twelve
      - expect: [a, b]
      - silent: both
      - type: head twelve
      - expect: [a, b, c, d, e, f, g, h, i, j]
      - silent: both
      - type: head -11 {dir}/twelve
      - expect: [j, k]
      - silent: both

  - name: head prints all of a short file, and adds no newline
    hint: Write the bytes that you read, no more.
    steps:
      - type: head -20 short
      - expect: one
      - type: echo end
      - {expect: "two{any}end", earlier: true}

  - name: head needs an argument
    hint: It never reads standard input.
    merged: false
    steps:
      - type: head
      - {expect: {message: head_no_file}, words: true, on: stderr}
      - silent: both

  - name: head reports a file that it cannot open
    hint: Let open fail, without O_CREAT; use perror, and return.
    steps:
      - type: head -5 missing
      - expect: {message: call_failed, call: open, error: No such file or directory}
      - silent: both
      - file: {name: missing, absent: true}

  - name: head reports a file that it cannot read
    hint: A folder can be opened but not read; check what read returns.
    steps:
      - type: head .
      - expect: {message: call_failed, call: read, error: Is a directory}

  - name: head copes with a large file
    hint: One read may not give the whole file, nor one write take it; loop.
    given:
      - type: ./big
    steps:
      - type: head -8000 numbers
      - expect: ["7999", "8000"]
      - silent: both

  - name: head closes its file
    stage: Long sessions
    hint: Call close on every way out of head.
    given:
      - {type: head -1 twelve, times: 10}
      - expect: "a{any}"
    steps:
      - assert: {tidy: true}

  - name: head in a pipe neither blocks nor dies with its reader
    basis: gosh
    extra_output: false
    steps:
      - type: seq 100000 > numbers
      - type: head -99999 numbers | tail -1
      - expect: "99999"
      - type: head -99999 numbers | /bin/true
      - type: head -1 numbers | head -2 twelve
      - expect: [a, b]
