version: 1
messages:
  alias_listed: "{name}='{text}'"
  alias_invalid: "smash error: alias: invalid alias format"
  alias_taken: "smash error: alias: {name} already exists or is a reserved command"
