version: 2
messages:
  watchproc: "PID: {pid} | CPU Usage: {cpu}% | Memory Usage: {memory} MB"
  watchproc_unknown: "smash error: watchproc: pid {pid} does not exist"
defaults: {stage: More builtins}
cases:
  - name: watchproc gives one line on a process
    proves: watchproc
    hint: Print each figure with one decimal, once.
    steps:
      - type: watchproc {shell.pid}
      - {expect: {message: watchproc, pid: shell, cpu: '{/\d+\.\d/}', memory: '{/\d+\.\d/}'}, words: true, within: 2}
      - silent: both

  - name: watchproc gives that process's resident memory, in megabytes
    hint: Read VmRSS, in kB, from the status of the pid that was given, and divide by 1024.
    given:
      - type: ./hold a&
      - await: a
    steps:
      # ./hold is tiny, and no shell is.
      - type: watchproc {a.pid}
      - {expect: {message: watchproc, pid: a, memory: '{/0\.\d+/}'}, within: 2}

  - name: watchproc takes exactly one integer
    hint: Check the arguments before you look for the process; the error is for cerr.
    merged: false
    steps:
      - type: watchproc
      - &invalid {expect: {message: invalid_arguments, command: watchproc}, on: stderr}
      - type: watchproc x
      - *invalid
      - type: watchproc 9999999 1
      - *invalid

  - name: watchproc names a process that does not exist
    hint: If its files under /proc cannot be opened, print this one line, and not perror's.
    steps:
      - type: watchproc 9999999
      - absent: {message: call_failed, call: open}
      - {expect: {message: watchproc_unknown, pid: 9999999}, words: true}
      - silent: both
