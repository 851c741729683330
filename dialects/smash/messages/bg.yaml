version: 1
messages:
  bg_no_stopped_jobs: "smash error: bg: there is no stopped jobs to resume"
  bg_already_running: {text: "smash error: bg: job-id {jid} is already running in the background", fields: [pid, line]}
