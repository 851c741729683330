version: 1
messages:
  whoami: "{name}\n{uid}\n{gid}\n{home}"
