version: 1
messages:
  jobs_running: "[{jid}] ({pid}) Running    {line}"
  jobs_stopped: "[{jid}] ({pid}) Stopped    {line}"
  command_not_found: "{name}: {error}"
  open_failed: "{file}: {error}"
  # Either of those two, for an empty name.
  unnamed_failed: "{error}"
  file_missing: "Error: must provide file name for redirection"
  pid_invalid: {text: "({argument}): invalid pid", fields: [command]}
  jid_invalid: {text: "({argument}): invalid jid", fields: [command]}
  # These two are printed only with -v.
  unclosed_quote: {text: "Error: unmatched {quote}.", fields: [line]}
  redirection_ambiguous: "Error: Ambiguous I/O redirection"
