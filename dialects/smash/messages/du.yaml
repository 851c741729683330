version: 1
messages:
  du_total: "Total disk usage: {size} KB"
  du_too_many: "smash error: du: too many arguments"
  du_missing: {text: "smash error: lstat failed: {error}", fields: [path]}
