version: 1
messages:
  jobs_running: {text: "[{jid}] {line}", fields: [pid, seconds]}
  # Printed by fg.
  job_resumed: {text: "{line} {pid}", fields: [jid]}
