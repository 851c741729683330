version: 1
defaults:
  files: {twelve: "1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n11\n12\n"}
cases:
  - name: head prints ten lines, or as many as it is told
    hint: Count newlines as you copy; N is 10 unless it is given.
    steps:
      - type: head twelve
      - expect: ["1", "2", "3", "4", "5", "6", "7", "8", "9", "10"]
      - type: head -2 twelve
      - expect: ["1", "2"]

  - name: head prints all of a short file, and adds no newline
    hint: Write the bytes that you read, no more.
    files: {short: "one\ntwo"}
    steps:
      - type: head -20 short
      - expect: one
      - type: echo " end"
      - expect: "two{/.*> /} end"

  - name: head is a builtin
    hint: Use open, read and write; running the head program costs points.
    files: {bin/head: "#!/bin/sh\necho external\n"}
    env: {PATH: "{dir}/bin:/usr/bin:/bin"}
    steps:
      - type: head -1 twelve
      - expect: "1"

  - name: head needs an argument
    hint: It never reads standard input.
    steps:
      - type: head
      - expect: "smash error: head: not enough arguments"

  - name: head reports a file that it cannot open
    hint: Let open fail, without O_CREAT, and use perror.
    steps:
      - type: head -5 missing
      - expect: "smash error: open failed: No such file or directory"
      - file: {name: missing, absent: true}

  - name: head reports a file that it cannot read
    hint: A folder can be opened but not read; check what read returns.
    steps:
      - type: head .
      - expect: "smash error: read failed: Is a directory"

  - name: head copes with a large file
    hint: One read may not give the whole file, nor one write take it; loop.
    steps:
      - type: seq 9000 > big
      - type: head -8000 big > part
      - type: tail -1 part
      - expect: "8000"

  - name: head in a pipe neither blocks nor dies with its reader
    basis: gosh
    steps:
      - type: seq 100000 > big
      - type: head -99999 big | tail -1
      - expect: "99999"
      - type: head -99999 big | /bin/true
      - type: head -1 big | head -2 twelve
      - expect: ["1", "2"]
