version: 1
messages:
  call_failed: "{shell}: {call}: {error}"
  line_too_long: "{shell}: line refused: it is longer than 1 MiB"
  line_has_nul: "{shell}: line refused: it contains a NUL byte"
  script_unreadable: "{shell}: {file}: {error}"
  too_many_scripts: "{shell}: too many arguments: give one script, or -c and one line"
  unknown_flag: "{shell}: unknown flag -{flag}; see gosh help"
