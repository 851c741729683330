version: 2
defaults:
  stage: Redirection
  files: {old: "a much longer old line\n"}
cases:
  - name: Output goes to the file, and the next command's does not
    proves: ">"
    hint: Open the file with O_CREAT and a mode, and dup2 it to descriptor 1, in the child.
    steps:
      - type: echo one two > out
      - silent: both
      - file: {name: out, content: "one two\n"}
      - type: cat out
      - expect: one two
      - type: echo three > again
      - file: {name: again, content: "three\n"}

  - name: The operator needs no spaces around it
    hint: Cut the command at ">" before you split it into words.
    given:
      - type: echo one > out
      - file: {name: out, content: "one\n"}
    steps:
      - type: echo a>f
      - file: {name: f, content: "a\n"}
      - type: echo b >g
      - file: {name: g, content: "b\n"}
      - type: "echo c>   h  "
      - file: {name: h, content: "c\n"}

  - name: Standard error goes to the file too
    hint: The handout wants both streams there. Call dup2 for descriptor 2 as well.
    given:
      - type: echo one > out
      - file: {name: out, content: "one\n"}
    steps:
      - type: cat old missing > both
      - silent: both
      - file: {name: both, content: "a much longer old line\n{any}missing{any}\n"}

  - name: Redirection replaces what the file held
    hint: Open with O_TRUNC, or the end of the old text stays.
    given:
      - type: echo one > out
      - file: {name: out, content: "one\n"}
    steps:
      - type: echo new > old
      - file: {name: old, content: "new\n"}

  - name: A redirection needs a file
    hint: With no word after ">", print the error and run nothing.
    given:
      - type: echo one > out
      - file: {name: out, content: "one\n"}
    steps:
      - type: touch ran >
      - expect: {message: error}
      - silent: both
      - file: {name: ran, absent: true}

  - name: A redirection takes one file
    hint: With two words after ">", print the error and run nothing.
    given:
      - type: echo one > out
      - file: {name: out, content: "one\n"}
    steps:
      - type: touch ran > f g
      - expect: {message: error}
      - silent: both
      - file: {name: ran, absent: true}

  - name: A command has one redirection
    hint: With a second ">", print the error and run nothing.
    given:
      - type: echo one > out
      - file: {name: out, content: "one\n"}
    steps:
      - type: touch ran > f > g
      - expect: {message: error}
      - silent: both
      - file: {name: ran, absent: true}

  - name: A redirection needs a command
    basis: reference
    hint: With no word before ">", print the error.
    given:
      - type: echo one > out
      - file: {name: out, content: "one\n"}
    steps:
      - type: "> f"
      - expect: {message: error}
      - silent: both

  - name: A file that cannot be opened is the error, and only that
    hint: Check what open returns. Do not use perror; the shell has one message.
    given:
      - type: echo one > out
      - file: {name: out, content: "one\n"}
    steps:
      - type: touch ran > nowhere/f
      - expect: {message: error}
      - silent: both
      - assert: {children: 0}

  - name: The shell's own errors still come after a redirection
    hint: Call dup2 in the child, so that the shell's descriptors never change.
    given:
      - type: echo one > out
      - file: {name: out, content: "one\n"}
    steps:
      - type: cd
      - expect: {message: error}

  - name: An unknown or malformed command opens no file
    basis: gosh
    steps:
      - type: no_such_program > f
      - expect: {message: error}
      - type: echo a >> f
      - expect: {message: error}
      - type: ">"
      - expect: {message: error}
      - silent: both
      - file: {name: f, absent: true}
      - type: echo x > f
      - file: {name: f, mode: "0644"}
