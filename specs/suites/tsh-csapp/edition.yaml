version: 1
cases:
  - name: A name without a folder is not looked for
    basis: reference
    hint: The lab's shell calls execve, which does not search PATH.
    steps:
      - type: echo not this
      - expect: "echo: Command not found"
