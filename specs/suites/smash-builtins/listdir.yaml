version: 2
messages:
  listdir_file: "file: {name}"
  listdir_directory: "directory: {name}"
  listdir_link: "link: {name} -> {target}"
  listdir_too_many: "smash error: listdir: too many arguments"
defaults:
  stage: More builtins
  files: {top/pear: "", top/apple: "", top/quince: "", top/basket/inside: "", top/crate/: ""}
cases:
  - name: listdir names each entry with its type
    proves: listdir
    hint: Use lstat on the entry's whole path, or its d_type; readlink does not end its result with a NUL.
    steps:
      - learn: {target: ln -s /etc top/shortcut && ln -s a top/tie && readlink top/shortcut}
      - type: listdir top
      - expect:
          - {message: listdir_file, name: apple}
          - {message: listdir_directory, name: basket}
          - {message: listdir_link, name: shortcut, target: "{target.value}"}
          - {message: listdir_link, name: tie, target: a}
        order: any
        words: true

  - name: listdir puts files first, and sorts by name
    hint: A folder gives its entries in no order. Collect them, and sort.
    steps:
      - type: listdir top
      - absent: inside
      - expect:
          - {message: listdir_file, name: apple}
          - {message: listdir_file, name: pear}
          - {message: listdir_file, name: quince}
          - {message: listdir_directory, name: basket}
          - {message: listdir_directory, name: crate}

  - name: listdir alone lists the working folder
    hint: With no argument the path is ".". Keep nothing from the last call.
    given:
      - type: listdir top
      - type: cd top/basket
    steps:
      - type: listdir
      - absent: apple
      - expect: {message: listdir_file, name: inside}

  - name: listdir takes one folder, which must exist
    hint: Count the arguments; use perror when the folder cannot be opened. Both errors are for cerr.
    merged: false
    steps:
      - type: listdir top top
      - {expect: {message: listdir_too_many}, words: true, on: stderr}
      - type: listdir nowhere
      - {expect: {message: call_failed, error: No such file or directory}, on: stderr}
      - silent: both
