version: 1
messages:
  unalias_no_name: "smash error: unalias: not enough arguments"
  unalias_unknown: "smash error: unalias: {name} alias does not exist"
