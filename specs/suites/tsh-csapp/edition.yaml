version: 2
cases:
  - name: A name without a folder is not looked for
    basis: gosh # The lab asks for a path, and does not say what becomes of a bare name.
    steps:
      - type: echo not this
      - expect: {message: command_not_found, name: echo}
