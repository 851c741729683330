version: 1
messages:
  prompt: "$> "
  job_running: {text: "[{jid}]\t Running \t\t {line}", fields: [jid, pid]}
  job_suspended: {text: "[{jid}]\t Suspended \t\t {line}", fields: [jid, pid]}
  job_done: {text: "[{jid}]\t Done \t\t {line}", fields: [jid, pid]}
  signal_ignored: {text: "Signal {name} was ignored", fields: [name, signal]}
  history_line: "{number}  {line}"
  no_such_event: "myshell: {event}: no such line in the history"
  index_missing: "myshell: {command}: needs a job's number; jobs lists them"
  no_such_job: "myshell: {command}: {job}: no such job"
  # A file that cannot be opened or executed.
  file_error: "{name}: {error}"
  cd_failed: "myshell: cd: {folder}: {error}"
  cd_too_many: "myshell: cd: too many arguments"
  cd_not_set: "myshell: cd: {variable} not set"
  syntax_empty_stage: {text: "myshell: syntax error: a command is missing", fields: [line]}
  syntax_no_file: {text: "myshell: syntax error: a redirection has no file name", fields: [line]}
  syntax_after_ampersand: {text: "myshell: syntax error: & must end the line", fields: [line]}
