# The rubric's "never crashes".
version: 2
defaults: {stage: Words and commands, points: 0.5}
cases:
  - name: A line leaves no word behind for the next
    hint: Start each line with no words, and end argv with NULL. A blank line runs nothing.
    steps:
      - type: pwd -L -L -P
      - expect: "{dir}"
      - type: ""
      - silent: stdout
      - type: " \t "
      - silent: stdout
      - type: "  ./hold \t a "
      - assert: {job: a, args: [./hold, a]}

  - name: A line may have 512 words
    points: 1
    hint: Leave room for 512 words and the NULL after them.
    files: {count: "#!/bin/sh\necho \"$# arguments\"\n"}
    steps:
      - send: ./count
      - {send: " w", times: 511}
      - send: "\n"
      - expect: 511 arguments

  - name: A script's last line runs although it has no newline
    hint: getline returns such a line as it is, and the end of the file is seen at the same time. Go by its result, not by feof.
    script: "echo one\necho two"
    steps:
      - expect: [one, two]

  - name: Children do not inherit the script
    hint: Open the script close-on-exec (fopen's mode "re"), or its descriptor leaks to every child.
    script: "./hold a\n"
    steps:
      - assert: {job: a, descriptors: [0, 1, 2]}

  - name: A failed command does not disturb the script
    hint: End a failed child with _exit. exit() flushes the script's buffer and moves the shell's place in the file.
    extra_output: false
    script: |
      no-such-command
      echo once
    steps:
      - expect: once
      - exit: normal

  - name: Two arguments are an error
    basis: reference
    hint: The shell takes one script at most.
    args: [one, two]
    files: {one: "", two: ""}
    steps:
      - {expect: {message: too_many_scripts}, on: stderr}
      - exit: nonzero

  - name: The shell rests while it waits
    hint: The handout asks for a blocking wait; a loop with WNOHANG spins and burns the processor.
    given:
      - type: ./hold a
      - await: a
      - {type: echo too soon, ahead: true}
      - absent: too soon
    steps:
      - assert: {idle: true}

  - name: A child that ends just before the shell sleeps still wakes it
    stage: Long sessions
    points: 0.25
    hint: The child's signal came after your test and before the sleep. A blocking waitpid cannot miss it.
    steps:
      - {type: ./hold a, race: signal-first}
      - release: a
      - type: echo woke up
      - expect: woke up

  - name: An ordinary session prints nothing but what is asked for
    stage: Long sessions
    points: 0.5
    hint: Print an error only when a call has failed, and take your debugging prints out. waitpid's ECHILD is no error.
    extra_output: false
    files: {d/: "", in: "text\n"}
    steps:
      - type: echo one
      - expect: one
      - type: "false"
      - type: cd d
      - type: cd ..
      - type: cat < in > out
      - type: ./hold a &
      - type: cat out
      - expect: text
      - release: a
      - type: ""
      - {expect: {message: child_exited, pid: a}, on: stderr}

  - name: The shell works the same after many commands
    stage: Long sessions
    points: 0.25
    hint: Open and close files in the child, and reap every child.
    files: {in: "text\n"}
    given:
      - {type: "cat < in > out", times: 12}
      - {type: "true", times: 12}
    steps:
      - type: cat out
      - expect: text
      - assert: {zombies: 0, tidy: true}
