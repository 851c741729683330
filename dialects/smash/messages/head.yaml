version: 1
messages:
  head_no_file: "smash error: head: not enough arguments"
