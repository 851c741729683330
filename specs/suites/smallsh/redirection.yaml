version: 1
defaults:
  files: {in: "from the file\n", old: "a much longer old line\n"}
cases:
  # <: 15
  - name: Input comes from a file
    points: 8
    hint: In the child, open the file for reading and dup2 it onto descriptor 0.
    steps:
      - type: cat < in
      - expect: from the file

  - name: The shell's own input is not redirected
    points: 3
    hint: Redirect in the child, after the fork, and not in the shell.
    extra_output: true
    steps:
      - type: cat < in
      - type: echo still reading
      - expect: still reading

  - name: A missing input file is an error, and the command does not run
    points: 3
    hint: Check what open returns; the child prints a message and exits, not with 0.
    steps:
      - type: echo ran < missing
      - {expect: "{text}", on: stderr}
      - type: echo $?
      - expect: '{/[1-9]\d*/}'

  - name: An operator with no file after it is an error
    points: 1
    hint: Check that there is a next word before you use it.
    steps:
      - type: echo ran <
      - {expect: "{text}", on: stderr}
      - type: echo $?
      - expect: '{/[1-9]\d*/}'

  # >: 10
  - name: Output goes to a new file, and only for that command
    points: 4
    hint: In the child, open with O_WRONLY and O_CREAT and dup2 onto descriptor 1.
    steps:
      - type: echo to the file > new
      - file: {name: new, content: "to the file\n"}
      - type: echo to the screen
      - expect: to the screen

  - name: An output file that cannot be made is an error, and the command does not run
    points: 1
    hint: Check what open returns; the child prints a message and exits, not with 0.
    steps:
      - type: echo ran > nowhere/f
      - {expect: "{text}", on: stderr}
      - type: echo $?
      - expect: '{/[1-9]\d*/}'

  - name: Output replaces what the file held
    points: 3
    hint: Open with O_TRUNC, or the end of the old text stays.
    steps:
      - type: echo new > old
      - file: {name: old, content: "new\n"}

  - name: A new file has the mode 0777, less the umask
    points: 2
    hint: open needs its third argument, the mode, whenever it has O_CREAT.
    steps:
      - type: echo x > made
      - file: {name: made, mode: "0755"}
      - type: echo x >> appended
      - file: {name: appended, mode: "0755"}

  # >>: 5
  - name: Appending keeps what the file held
    points: 4
    hint: Open with O_APPEND, and without O_TRUNC.
    steps:
      - type: echo more >> in
      - file: {name: in, content: "from the file\nmore\n"}

  - name: Appending creates a file that is missing
    points: 1
    hint: Open with O_CREAT too.
    steps:
      - type: echo first >> new
      - file: {name: new, content: "first\n"}

  # Several operators: 15
  - name: Input and output are redirected together, in either order
    points: 5
    hint: Go through all the words; do not stop at the first operator.
    steps:
      - type: cat < in > one
      - file: {name: one, content: "from the file\n"}
      - type: cat > two < in
      - file: {name: two, content: "from the file\n"}

  - name: Every file is opened, and the last one wins
    points: 4
    hint: Carry out each redirection as you meet it, from left to right.
    steps:
      - type: echo text >> in > old > last
      - file: {name: last, content: "text\n"}
      - file: {name: old, content: ""}
      - file: {name: in, content: "from the file\n"}

  - name: Operators may stand anywhere, and are no arguments
    points: 3
    hint: Copy the other words into argv as you go, also those after a file's name.
    steps:
      - type: "> out ./hold a one < in two"
      - assert: {job: a, args: [./hold, a, one, two]}

  - name: An operator must be a whole word
    points: 1
    hint: Compare whole words with strcmp.
    steps:
      - type: echo a>b c& & d <e
      - expect: a>b c& & d <e

  - name: Operators are found after expansion
    points: 1
    basis: reference
    hint: Split, expand, and only then parse.
    env: {OP: ">", AMP: "&"}
    steps:
      - type: echo one ${OP} first
      - file: {name: first, content: "one\n"}
      - type: echo two \> second
      - file: {name: second, content: "two\n"}
      - type: ./hold a ${AMP}
      - assert: {job: a, args: [./hold, a]}

  - name: A line with no command word does nothing
    points: 1
    hint: It is no error either; go back to the prompt without a fork.
    steps:
      - type: "false"
      - type: "> made"
      - type: "&"
      - type: echo $?
      - expect: "1"
      - silent: stderr
      - file: {name: made, absent: true}

  - name: A child gets no descriptor beyond its redirections
    basis: gosh
    steps:
      - type: ./hold a < in > one >> two
      - assert: {job: a, descriptors: [0, 1, 2]}

  - name: A FIFO blocks only the child that opens it
    basis: gosh
    steps:
      - type: mkfifo p
      - type: cat < p &
      - type: echo through > p
      - expect: through
      - type: mkfifo q
      - type: cat < q
      - press: ctrl-c
      - type: echo $?
      - expect: "130"
