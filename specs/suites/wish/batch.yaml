version: 2
defaults:
  stage: Batch mode
cases:
  - name: A file's lines run in order, and its end exits with 0
    script: "echo one\necho two\necho three\n"
    hint: Read from the file in place of stdin, and exit(0) at its end.
    steps:
      - expect: [one, two, three]
      - exit: 0

  - name: Batch mode prints no prompt and no line of the file
    script: "echo one\n\necho two\n"
    exact_prompts: true
    extra_output: false
    hint: Print the prompt only in interactive mode.
    steps:
      - exit: any
      - expect: [one, two]
      - silent: both

  - name: Each line of a file runs once, after an error too
    script: "no_such_program\necho one\nno_such_program\necho two\n"
    hint: A child that calls exit moves the file's offset back, and lines then run again. Have it call _exit.
    steps:
      - exit: any
      - expect: [{message: error}, one, {message: error}, two]
      - silent: both

  - name: A file that cannot be opened is the error, and exits with 1
    args: [no-such-file]
    hint: Check what fopen returns.
    steps:
      - exit: 1
      - expect: {message: error}
      - silent: both

  - name: Two files are the error, and exit with 1
    args: [one, one]
    files: {one: "echo ran\n"}
    hint: Check argc before you open anything.
    steps:
      - exit: 1
      - absent: ran
      - expect: {message: error}
      - silent: both

  - name: A flag is a file that cannot be opened
    args: [-h]
    basis: gosh
    steps:
      - expect: {message: error}
      - exit: 1

  - name: A folder is not a file of commands
    args: [.]
    basis: gosh
    steps:
      - expect: {message: error}
      - exit: 1

  - name: CRLF, a byte-order mark and a last line with no newline read as clean input
    script: "\uFEFFecho one\r\necho two"
    basis: gosh
    steps:
      - expect: [one, two]
      - exit: 0
