version: 1
messages:
  # Printed when a job starts in the background, and by bg.
  job_started: "[{jid}] ({pid}) {line}"
  jobs_running: "[{jid}] ({pid}) Running {line}"
  jobs_stopped: "[{jid}] ({pid}) Stopped {line}"
  job_terminated: {text: "Job [{jid}] ({pid}) terminated by signal {signal}", fields: [jid, pid, line]}
  job_stopped: {text: "Job [{jid}] ({pid}) stopped by signal {signal}", fields: [jid, pid, line]}
  command_not_found: {text: "{name}: Command not found", fields: [name, error]}
  argument_missing: "{command} command requires PID or %jobid argument"
  argument_invalid: {text: "{command}: argument must be a PID or %jobid", fields: [command, argument]}
  no_such_process: {text: "({pid}): No such process", fields: [command]}
  no_such_job: {text: "{job}: No such job", fields: [command]}
  unclosed_quote: {text: "Syntax error: unclosed quote", fields: [line]}
  sigquit: "Terminating after receipt of SIGQUIT signal"
  invalid_option: "{program}: invalid option -- '{flag}'"
  usage: |-
    Usage: shell [-hvp]
       -h   print this message
       -v   print additional diagnostic information
       -p   do not emit a command prompt
  # These three are printed only with -v.
  verbose_added: "Added job [{jid}] {pid} {line}"
  verbose_forwarded: {text: "Forwarded signal {signal} to job [{jid}] ({pid})", fields: [jid, pid, line]}
  verbose_reaped: {text: "Reaped job [{jid}] ({pid})", fields: [jid, pid, line]}
