version: 2
defaults:
  stage: Redirection
  files: {in: "from the file\n", old: "a much longer old line\n"}
cases:
  # <: 15. tr takes no file's name, so it cannot pass by being given one.
  - name: Input comes from a file
    proves: "<"
    points: 8
    hint: In the child, open the file for reading and dup2 it onto descriptor 0.
    steps: &input-works
      - type: tr a-z A-Z < in
      - expect: FROM THE FILE

  - name: The shell's own input is not redirected
    points: 2
    hint: Redirect in the child, after the fork, and not in the shell.
    given: *input-works
    steps:
      - type: echo still reading
      - expect: still reading

  - name: An input redirection holds for its own line only
    points: 1
    hint: Forget a line's redirections before you read the next.
    given: *input-works
    steps:
      - type: tr a-z A-Z < old
      - expect: A MUCH LONGER OLD LINE
      - type: ./hold a
      - {tell: a, do: read}
      - type: typed for the child
      - expect: typed for the child

  - name: A missing input file is an error, and the command does not run
    points: 3
    hint: Check what open returns; the child prints a message and exits, not with 0.
    given: *input-works
    steps:
      - type: echo ran < missing
      - {expect: {message: input_failed}, on: stderr}
      - absent: ran
      - file: {name: missing, absent: true}
      - type: echo status=$?
      - expect: status={nonzero}

  - name: An operator with no file after it is an error
    points: 1
    hint: Check that there is a next word before you use it, for each of the three.
    given: *input-works
    steps:
      - type: echo ran <
      - {expect: {message: file_missing}, on: stderr}
      - absent: ran
      - type: echo status=$?
      - expect: status={nonzero}
      - type: echo ran >
      - {expect: {message: file_missing}, on: stderr}
      - type: echo ran >>
      - {expect: {message: file_missing}, on: stderr}
      - type: echo status=$?
      - expect: status={nonzero}

  # >: 10
  - name: Output goes to a new file, and only for that command
    proves: ">"
    points: 4
    hint: In the child, open with O_WRONLY and O_CREAT and dup2 onto descriptor 1.
    steps:
      - type: echo to the file > new
      - file: {name: new, content: "to the file\n"}
      - type: echo to the screen
      - expect: to the screen
      - type: cat missing > other
      - {expect: "{any}missing{any}", on: stderr}
      - file: {name: other, content: ""}

  - name: An output file that cannot be made is an error, and the command does not run
    points: 1
    hint: Check what open returns; the child prints a message and exits, not with 0.
    given: &output-works
      - type: echo to the file > new
      - file: {name: new}
    steps:
      - type: touch ran > nowhere/f
      - {expect: {message: output_failed}, on: stderr}
      - type: echo status=$?
      - expect: status={nonzero}
      - type: touch ran >> nowhere/f
      - {expect: {message: output_failed}, on: stderr}
      - file: {name: ran, absent: true}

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
    proves: ">>"
    points: 3
    hint: Open with O_APPEND, and without O_TRUNC.
    steps:
      - type: echo more >> in
      - type: echo again >> in
      - file: {name: in, content: "from the file\nmore\nagain\n"}

  - name: Appending creates a file that is missing
    points: 1
    hint: Open with O_CREAT too.
    steps:
      - type: echo first >> new
      - file: {name: new, content: "first\n"}

  - name: After appending, output replaces again
    points: 1
    hint: Choose open's flags anew for each operator.
    given:
      - type: echo more >> in
      - file: {name: in, content: "from the file\nmore\n"}
    steps:
      - type: echo a new text, longer than all that was there > in
      - file: {name: in, content: "a new text, longer than all that was there\n"}

  # Several operators: 15
  - name: Input and output are redirected together, in either order
    points: 5
    hint: Go through all the words; do not stop at the first operator.
    steps:
      - type: tr a-z A-Z < in > one
      - file: {name: one, content: "FROM THE FILE\n"}
      - type: tr a-z A-Z > two < in
      - file: {name: two, content: "FROM THE FILE\n"}

  - name: Every file is opened, and the last one wins
    points: 3
    hint: Carry out each redirection as you meet it, from left to right.
    steps:
      - type: tr a-z A-Z < old < in
      - expect: FROM THE FILE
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

  - name: A background command is redirected too
    points: 1
    hint: Take the last "&" off before you look for the operators' files.
    steps:
      - type: ./hold a < in > out &
      - assert: {job: a, args: [./hold, a]}
      - {tell: a, do: copy}
      - type: echo not waiting
      - expect: not waiting
      - file: {name: out, content: "from the file\n"}

  - name: An operator must be a whole word
    points: 1
    hint: Compare whole words with strcmp. Only a last "&" is an operator.
    given: *output-works
    steps:
      - type: ./hold a a>b & c <e >f >>> g&
      - assert: {job: a, args: [./hold, a, a>b, "&", c, <e, ">f", ">>>", g&]}

  - name: Operators are found after expansion
    points: 1
    basis: reference
    hint: Split, expand, and only then parse.
    env: {OP: ">", AMP: "&", NAME: third}
    steps:
      - type: echo one ${OP} first
      - file: {name: first, content: "one\n"}
      - type: echo two \> second
      - file: {name: second, content: "two\n"}
      - type: echo three > ${NAME}
      - file: {name: third, content: "three\n"}
      - type: ./hold a ${AMP}
      - assert: {job: a, args: [./hold, a]}

  - name: A line with no command word does nothing
    points: 1
    hint: It is no error either; go back to the prompt without a fork.
    given: *output-works
    steps:
      - type: "false"
      - type: "> made"
      - silent: both
      - type: "&"
      - silent: both
      - type: echo status=$?
      - expect: status=1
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
      - type: echo status=$?
      - expect: status=130
