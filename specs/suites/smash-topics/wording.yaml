# What every edition says alike. Each states its own job lines.
version: 2
messages:
  prompt: {text: "smash> ", prompt: true}
  prompt_changed: {text: "{name}> ", prompt: true}
  showpid: "smash pid is {pid}"
  signal_sent: "signal number {signal} was sent to pid {pid}"
  quit_killing: "smash: sending SIGKILL signal to {count} jobs:"
  quit_killed_job: "{pid}: {line}"
  got_ctrl_c: "smash: got ctrl-C"
  got_ctrl_z: "smash: got ctrl-Z"
  process_killed: "smash: process {pid} was killed"
  process_stopped: "smash: process {pid} was stopped"
  bad_command: {text: 'smash error:> "{line}"', free: true}
  call_failed: "smash error: {call} failed: {error}"
  invalid_arguments: "smash error: {command}: invalid arguments"
  no_such_job: "smash error: {command}: job-id {jid} does not exist"
  cd_too_many: "smash error: cd: too many arguments"
  cd_no_oldpwd: "smash error: cd: OLDPWD not set"
  fg_no_jobs: "smash error: fg: jobs list is empty"
  bg_no_stopped_jobs: "smash error: bg: there is no stopped jobs to resume"
  bg_already_running: "smash error: bg: job-id {jid} is already running in the background"
  line_has_nul: {text: "smash error: line refused: it contains a NUL byte", free: true}
