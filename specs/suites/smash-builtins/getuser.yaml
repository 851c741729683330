version: 2
messages:
  getuser: "User: {user}\nGroup: {group}"
  getuser_too_many: "smash error: getuser: too many arguments"
  getuser_unknown: "smash error: getuser: process {pid} does not exist"
defaults: {stage: More builtins}
cases:
  - name: getuser names a process's user and group
    proves: getuser
    hint: Take the ids from /proc/PID, and their names from getpwuid and getgrgid.
    steps:
      - learn: {user: id -un, group: id -gn}
      - type: getuser {shell.pid}
      - {expect: {message: getuser, user: "{user.value}", group: "{group.value}"}, words: true}

  - name: getuser takes one pid
    hint: Count the arguments first; the error is for cerr.
    merged: false
    steps:
      - type: getuser 9999999 2
      - {expect: {message: getuser_too_many}, words: true, on: stderr}
      - silent: both

  - name: getuser names a process that does not exist
    hint: If /proc has no such pid, print this one line, and not perror's.
    steps:
      - type: getuser 9999999
      - {expect: {message: getuser_unknown, pid: 9999999}, words: true}
      - silent: both

  - name: getuser alone quotes the line
    basis: gosh
    steps:
      - type: getuser
      - {expect: {message: bad_command, line: getuser}, words: true}
