version: 1
messages:
  unsetenv_no_name: "smash error: unsetenv: not enough arguments"
  unsetenv_unknown: "smash error: unsetenv: {name} does not exist"
