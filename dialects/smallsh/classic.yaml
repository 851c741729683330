version: 1
messages:
  prompt: ": "
  status_exited: "exit value {status}"
  # Also printed when a foreground child is killed.
  status_signaled: "terminated by signal {signal}"
  background_started: "background pid is {pid}"
  child_exited: "background pid {pid} is done: exit value {status}"
  child_signaled: "background pid {pid} is done: terminated by signal {signal}"
  foreground_only_on: "Entering foreground-only mode (& is now ignored)"
  foreground_only_off: "Exiting foreground-only mode"
  exec_failed: {text: "{name}: no such file or directory", fields: [name, error]}
  input_failed: {text: "cannot open {file} for input", fields: [file, error]}
  output_failed: {text: "cannot open {file} for output", fields: [file, error]}
