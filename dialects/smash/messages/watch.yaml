version: 1
messages:
  # Printed before each run, with no newline.
  watch_clear: "\e[H\e[2J"
  watch_bad_interval: "smash error: watch: invalid interval"
  watch_no_command: "smash error: watch: command not specified"
