# The rubric's "never crashes".
version: 1
cases:
  - name: A line may have 512 words
    points: 2
    hint: Leave room for 512 words and the NULL after them.
    steps:
      - send: echo
      - {send: " w", times: 511}
      - send: "\n"
      - expect: "{/(w ){510}w/}"

  - name: Children do not inherit the script
    points: 1
    hint: Open the script close-on-exec (fopen's mode "re"), or its descriptor leaks to every child.
    script: ./hold a
    steps:
      - assert: {job: a, descriptors: [0, 1, 2]}

  - name: A failed command does not disturb the script
    points: 1
    hint: End a failed child with _exit. exit() flushes the script's buffer and moves the shell's place in the file.
    script: |
      no-such-command
      echo once
    steps:
      - expect: once
      - exit: normal

  - name: Two arguments are an error
    points: 0.5
    basis: reference
    hint: The shell takes one script at most.
    args: [one, two]
    files: {one: "", two: ""}
    steps:
      - {expect: "{text}", on: stderr}
      - exit: nonzero

  - name: The shell rests while it waits
    points: 0.5
    hint: The handout asks for a blocking wait; a loop with WNOHANG spins and burns the processor.
    steps:
      - type: ./hold a
      - await: a
      - assert: {idle: true}
