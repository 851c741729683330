version: 2
defaults:
  stage: Running programs
cases:
  - name: The prompt comes before each line
    terminal: true # On a pipe most shells leave it in a buffer, which the handout does not rule out.
    hint: Print the prompt before each read, with no newline after it.
    steps:
      - {prompt: {message: prompt}, words: true}
      - type: ""
      - {prompt: {message: prompt}, words: true}

  - name: A program in /bin runs with its arguments
    proves: programs
    hint: Fork, and call execv with the full path and the words, with a NULL after the last.
    steps:
      - type: echo one two
      - expect: one two
      - type: pwd
      - expect: "{dir}"
      - type: echo three
      - expect: three

  - name: Several spaces are one separator
    hint: strsep gives an empty word between two spaces. Leave those out.
    steps:
      - type: '   printf   [%s]\n   a    b   '
      - absent: "[]"
      - expect: ["[a]", "[b]"]

  - name: A tab separates words too
    hint: Give strsep or strtok both the space and the tab.
    steps:
      - type: "\techo\tone \t two\t"
      - expect: one two

  - name: A blank line does nothing
    hint: A line with no words is no error. Check for that before you use the first word.
    given:
      - type: echo works
      - expect: works
    steps:
      - type: ""
      - silent: both
      - type: "    "
      - silent: both
      - type: echo still
      - expect: still

  - name: A program gets its name as it was typed
    basis: reference
    hint: argv[0] stays the name; only the first argument of execv is the full path.
    steps:
      - type: ls no-such-file
      - absent: /ls
      - expect: "ls: {any}no-such-file{any}"

  - name: An unknown program is the error, on standard error
    merged: false
    hint: Write the handout's one message to descriptor 2.
    steps:
      - type: no_such_program x
      - {expect: {message: error}, words: true, on: stderr}
      - silent: both

  - name: The shell goes on after an error, as the only shell
    hint: An error never ends the shell, and a child that finds one must exit.
    steps:
      - type: no_such_program
      - expect: {message: error}
      - silent: both
      - assert: {children: 0}
      - type: echo still
      - expect: still

  - name: A program that fails is no error of the shell's
    hint: The program reports its own errors. Do not look at its exit status.
    given:
      - type: echo works
      - expect: works
    steps:
      - type: "false"
      - silent: both
      - type: grep nothing /dev/null
      - silent: both

  - name: The shell waits for a program
    hint: Call waitpid before you read the next line.
    given:
      - type: path /bin .
    steps:
      - type: hold a
      - {type: echo second, ahead: true}
      - absent: second
      - {release: a, say: first}
      - expect: [first, second]
      - assert: {job: a, state: reaped}

  - name: A line may be long, and have many words
    hint: The handout sets no limit. Use getline, and let the array of words grow.
    steps:
      - type: echo 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx end
      - expect: "{any}x end"

  - name: End of input exits with 0
    hint: getline returns -1 at end of input; call exit(0) then.
    given:
      - type: echo works
      - expect: works
    steps:
      - close: input
      - exit: 0

  - name: Nothing else is special
    basis: gosh
    steps:
      - type: 'echo "a" $HOME * | < ; #'
      - expect: '"a" $HOME * | < ; #'
      - type: /bin/echo x
      - expect: {message: error}
