version: 1
messages:
  watchproc: "PID: {pid} | CPU Usage: {cpu}% | Memory Usage: {memory} MB"
  watchproc_unknown: "smash error: watchproc: pid {pid} does not exist"
