version: 2
defaults:
  stage: Paths
  files:
    first/both: "#!/bin/sh\necho from first\n"
    first/shadow: "not executable\n"
    second/both: "#!/bin/sh\necho from second\n"
    second/only: "#!/bin/sh\necho only second\n"
    second/shadow: "#!/bin/sh\necho past the shadow\n"
    second/calls: "#!/bin/sh\nbasename /found/by/its/own/path\n"
    second/broken: "#!/no/such/interpreter\n"
cases:
  - name: path sets where programs are found
    proves: path
    hint: Try FOLDER/NAME with access(X_OK) for each folder; put the slash between them.
    steps:
      - type: path second
      - silent: both
      - type: only
      - expect: only second
      - type: path {dir}/first
      - type: both
      - expect: from first

  - name: At first only /bin is searched
    env: {PATH: "{dir}/second:/usr/bin:/bin"}
    hint: Start with /bin alone, and use execv; execvp searches the environment's PATH.
    given:
      - type: echo works
      - expect: works
    steps:
      - type: only
      - absent: only second
      - expect: {message: error}

  - name: Each folder is tried, and the first that has the program wins
    hint: Loop over all the folders, and stop at the first hit.
    steps:
      - type: path nowhere first second
      - type: only
      - expect: only second
      - type: both
      - expect: from first
      - silent: both

  - name: path replaces the whole list
    hint: Forget the old folders, /bin too, before you store the new.
    given:
      - type: path /bin second
      - type: only
      - expect: only second
    steps:
      - type: path first
      - type: only
      - absent: only second
      - expect: {message: error}
      - type: echo not this
      - absent: not this
      - expect: {message: error}

  - name: path alone empties the list
    hint: With no folders no program can run, until the next path.
    given:
      - type: echo works
      - expect: works
    steps:
      - type: path
      - silent: both
      - type: echo not this
      - absent: not this
      - expect: {message: error}
      - type: path /bin
      - type: echo again
      - expect: again

  - name: The list outlives the line that set it
    hint: Copy each folder with strdup; the next line overwrites the buffer.
    given:
      - type: path /bin second
    steps:
      - type: echo a line that is longer than the one before it
      - type: cd .
      - type: only
      - expect: only second

  - name: A file that may not be executed is passed over
    hint: Ask access for X_OK, not F_OK.
    steps:
      - type: path first second
      - type: shadow
      - expect: past the shadow

  - name: path leaves the environment alone
    basis: reference
    env: {PATH: "/usr/bin:/bin"}
    hint: Keep the list in your own variables. Programs still need the PATH that the shell was given.
    steps:
      - type: path second
      - type: calls
      - expect: path

  - name: A failed exec is the error, and only that
    hint: When execv returns, the child writes the message, and calls _exit.
    given:
      - type: path second
      - type: only
      - expect: only second
    steps:
      - type: broken
      - expect: {message: error}
      - silent: both
      - assert: {children: 0}
