version: 2
messages:
  file_type: '{path}''s type is "{type}" and takes up {size} bytes'
defaults:
  stage: More builtins
  basis: reference
  files: {six.txt: "hello\n", folder/: ""}
cases:
  - name: getfiletype gives a file's type and size
    proves: getfiletype
    hint: Print the path as it was typed, and st_size from lstat.
    steps:
      - type: getfiletype six.txt
      - {expect: {message: file_type, path: six.txt, type: regular file, size: 6}, words: true}
      - type: getfiletype folder/../six.txt
      - expect: {message: file_type, path: folder/../six.txt, size: 6}

  - name: getfiletype knows folders, FIFOs and devices
    hint: Test st_mode with S_ISDIR, S_ISFIFO and S_ISCHR.
    steps:
      - learn: {size: mkfifo queue && stat -c %s folder}
      - type: getfiletype folder
      - expect: {message: file_type, type: directory, size: "{size.value}"}
      - type: getfiletype queue
      - expect: {message: file_type, type: FIFO, size: 0}
      - type: getfiletype /dev/null
      - expect: {message: file_type, type: character device, size: 0}

  - name: getfiletype describes a link itself
    hint: stat follows a link, and lstat does not.
    steps:
      - learn: {size: ln -s six.txt ln && ln -s nowhere broken && stat -c %s ln}
      - type: getfiletype ln
      - expect: {message: file_type, type: symbolic link, size: "{size.value}"}
      - type: getfiletype broken
      - expect: {message: file_type, type: symbolic link}

  - name: getfiletype takes exactly one path
    hint: Count the arguments, and return after the error, which is for cerr.
    merged: false
    steps:
      - type: getfiletype
      - {expect: {message: invalid_arguments, command: getfiletype}, on: stderr}
      - type: getfiletype six.txt folder
      - {expect: {message: invalid_arguments, command: getfiletype}, on: stderr}
      - silent: both

  - name: getfiletype reports a file that does not exist
    hint: Let lstat fail, use perror, and return.
    steps:
      - type: getfiletype missing
      - expect: {message: call_failed, call: lstat, error: No such file or directory}
      - silent: both
