version: 1
messages:
  du_missing: {text: "smash error: du: directory {path} does not exist", fields: [error]}
  whoami: {text: "{name} {home}", fields: [uid, gid]}
