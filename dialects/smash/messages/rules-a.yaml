version: 1
messages:
  jobs_running: "[{jid}] {line} : {pid} {seconds} secs"
  jobs_stopped: "[{jid}] {line} : {pid} {seconds} secs (stopped)"
  # Printed by fg and bg.
  job_resumed: {text: "{line} : {pid}", fields: [jid]}
  got_ctrl_z: "smash: got ctrl-Z"
  process_stopped: {text: "smash: process {pid} was stopped", fields: [jid, line]}
