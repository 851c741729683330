version: 1
messages:
  listdir_file: "file: {name}"
  listdir_directory: "directory: {name}"
  listdir_link: "link: {name} -> {target}"
  listdir_too_many: "smash error: listdir: too many arguments"
