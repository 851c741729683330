version: 1
messages:
  prompt: "{ps1}"
  child_exited: "Child process {pid} done. Exit status {status}."
  child_signaled: "Child process {pid} done. Signaled {signal}."
  child_stopped: "Child process {pid} stopped. Continuing."
  exec_failed: "smallsh: {name}: {error}"
  input_failed: "smallsh: {file}: {error}"
  output_failed: "smallsh: {file}: {error}"
  exit_not_integer: "smallsh: exit: {argument}: not an integer"
