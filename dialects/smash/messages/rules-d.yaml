version: 1
messages:
  bad_command: {text: "smash error: a pipe or redirection lacks one of its sides", fields: [line]}
