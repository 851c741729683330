# The handout demands the prompt and the two lines about the mode. The rest is its example.
version: 2
messages:
  prompt: {text: ": ", also: [":"], prompt: true}
  foreground_only_on: Entering foreground-only mode (& is now ignored)
  foreground_only_off: Exiting foreground-only mode
  status_exited: {text: "exit value {status}", free: true}
  status_signaled: {text: "terminated by signal {signal}", free: true}
  background_started: {text: "background pid is {pid}", free: true}
  child_exited: {text: "background pid {pid} is done: exit value {status}", free: true}
  child_signaled: {text: "background pid {pid} is done: terminated by signal {signal}", free: true}
  exec_failed: {text: "{name}: no such file or directory", free: true}
  input_failed: {text: "cannot open {file} for input", free: true}
  output_failed: {text: "cannot open {file} for output", free: true}
