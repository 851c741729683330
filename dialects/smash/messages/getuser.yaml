version: 1
messages:
  getuser: "User: {user}\nGroup: {group}"
  getuser_too_many: "smash error: getuser: too many arguments"
  getuser_unknown: "smash error: getuser: process {pid} does not exist"
