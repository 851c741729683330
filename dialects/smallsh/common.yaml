version: 1
messages:
  file_missing: "smallsh: a redirection has no file name"
  too_many_arguments: "smallsh: {command}: too many arguments"
  cd_failed: "smallsh: cd: {folder}: {error}"
  cd_no_home: "smallsh: cd: HOME not set"
