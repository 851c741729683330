version: 2
messages:
  job_started: "[{jid}] ({pid}) {line}"
  jobs_running: "[{jid}] ({pid}) Running {line}"
  jobs_stopped: "[{jid}] ({pid}) Stopped {line}"
  # No right shell prints this. It is here so that it passes for neither of those two.
  jobs_foreground: "[{jid}] ({pid}) Foreground {line}"
  job_terminated: "Job [{jid}] ({pid}) terminated by signal {signal}"
  job_stopped: "Job [{jid}] ({pid}) stopped by signal {signal}"
  command_not_found: "{name}: Command not found"
  argument_missing: "{command} command requires PID or %jobid argument"
  argument_invalid: "{command}: argument must be a PID or %jobid"
  no_such_process: "({pid}): No such process"
  no_such_job: {text: "{job}: No such job", fields: [command]}
  sigquit: Terminating after receipt of SIGQUIT signal
  usage: |-
    Usage: shell [-hvp]
       -h   print this message
       -v   print additional diagnostic information
       -p   do not emit a command prompt
  unclosed_quote: {text: "Syntax error: unclosed quote", free: true}
  verbose_added: {text: "Added job [{jid}] {pid} {line}", free: true}
  verbose_forwarded: {text: "Forwarded signal {signal} to job [{jid}] ({pid})", free: true}
  verbose_reaped: {text: "Reaped job [{jid}] ({pid})", free: true}
