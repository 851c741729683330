# How gosh takes its input, in every dialect.
version: 2
defaults: {basis: gosh, terminal: false, merged: true, extra_output: false}
messages:
  script_unreadable: {text: "{shell}: {file}: {error}", free: true}
  line_has_nul: {text: "{shell}: line refused: it contains a NUL byte", free: true}
cases:
  - name: CRLF, a byte-order mark and tabs read as clean input
    script: "\uFEFF/bin/echo\tone \t two\r\n/bin/echo three"
    steps:
      - expect: [one two, three]
      - exit: 0

  - name: UTF-16 input reads as clean input
    script: !!binary //4vAGIAaQBuAC8AZQBjAGgAbwAgAOkADQAKAA==
    steps:
      - expect: é
      - exit: 0

  - name: Bytes that are not UTF-8 reach the program unchanged
    steps:
      - type: !!binary L2Jpbi9lY2hvIGP/6Q==
      - expect: !!binary Y//p

  - name: A script prints no prompt and skips its first line if that names an interpreter
    exact_prompts: true
    script: |
      #!/usr/bin/env gosh
      /bin/echo ran
    steps:
      - expect: ran
      - exit: 0

  - name: Children do not inherit the script
    script: ./hold a
    steps:
      - assert: {job: a, descriptors: [0, 1, 2]}

  - name: A missing script is one line that names it
    args: [no-such-script]
    merged: false
    steps:
      - {expect: {message: script_unreadable, file: no-such-script, error: No such file or directory}, on: stderr, words: true}
      - exit: nonzero
      - silent: both

  - name: A folder is not a script
    args: [folder]
    files: {folder/: ""}
    steps:
      - {expect: {message: script_unreadable, file: folder, error: Is a directory}, words: true}
      - exit: nonzero

  - name: The flag -c runs one line with no prompt
    args: [-c, /bin/echo one line]
    exact_prompts: true
    steps:
      - expect: one line
      - exit: 0

  - name: A line runs when its last piece arrives
    steps:
      - send: /bin/ec
      - silent: both
      - send: "ho pieces\n"
      - expect: pieces

  - name: A line with a NUL byte is refused and the next one runs
    steps:
      - send: "/bin/echo a\0b\n/bin/echo next\n"
      - {expect: [{message: line_has_nul}, next], words: true}
