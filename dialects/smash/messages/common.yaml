version: 1
messages:
  prompt: "smash> "
  # The prompt after "chprompt NAME".
  prompt_changed: "{name}> "
  showpid: "smash pid is {pid}"
  signal_sent: {text: "signal number {signal} was sent to pid {pid}", fields: [jid, line]}
  quit_killing: "smash: sending SIGKILL signal to {count} jobs:"
  quit_killed_job: {text: "{pid}: {line}", fields: [jid]}
  got_ctrl_c: "smash: got ctrl-C"
  process_killed: {text: "smash: process {pid} was killed", fields: [line]}
  bad_command: 'smash error:> "{line}"'
  call_failed: {text: "smash error: {call} failed: {error}", fields: [shell]}
  invalid_arguments: "smash error: {command}: invalid arguments"
  no_such_job: "smash error: {command}: job-id {jid} does not exist"
  cd_too_many: "smash error: cd: too many arguments"
  cd_no_oldpwd: "smash error: cd: OLDPWD not set"
  fg_no_jobs: "smash error: fg: jobs list is empty"
  line_too_long: {text: "smash error: line refused: it is longer than 1 MiB", fields: [shell]}
  line_has_nul: {text: "smash error: line refused: it contains a NUL byte", fields: [shell]}
