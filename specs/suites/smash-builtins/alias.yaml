version: 2
messages:
  alias_listed: "{name}='{text}'"
  alias_invalid: "smash error: alias: invalid alias format"
  alias_taken: "smash error: alias: {name} already exists or is a reserved command"
  unalias_no_name: "smash error: unalias: not enough arguments"
  unalias_unknown: "smash error: unalias: {name} alias does not exist"
defaults: {stage: Aliases}
cases:
  - name: An alias stands for a command, and keeps the rest of the line
    proves: alias
    hint: Replace the first word with the text, and only then parse the line.
    steps:
      - type: alias say='echo one'
      - silent: both
      - type: say
      - expect: one
      - type: "  say two   three"
      - expect: one two three

  - name: An alias may stand for a builtin
    hint: Replace the alias before you choose the kind of command.
    files: {d/: ""}
    steps:
      - type: alias go='cd'
      - type: alias Where_2='pwd'
      - type: go d
      - type: Where_2
      - expect: "{dir}/d"

  - name: Only a whole first word is replaced, and its case counts
    hint: Look up the first word alone, exactly as it is.
    given:
      - type: alias ec='echo alias'
      - type: alias ECHO='echo upper'
      - type: ec works
      - expect: alias works
    steps:
      - type: echo ec ECHO
      - absent: alias
      - absent: upper
      - expect: ec ECHO

  - name: An alias may have the name of a program
    basis: reference
    hint: Only builtins are reserved. Replace the word once, and do not look at the result again.
    steps:
      - type: alias echo='echo again'
      - type: echo once
      - absent: again again
      - expect: again once

  - name: alias lists each with all its spaces
    hint: Keep the text between the quotes as it was typed, and print it in quotes.
    steps:
      - type: alias s='sleep  100 '
      - type: alias
      - {expect: {message: alias_listed, name: s, text: "sleep  100 "}, words: true}

  - name: alias lists the oldest first
    basis: reference
    hint: A map sorts by name. Keep the order of definition, in a list or a vector.
    given:
      - type: alias zz='pwd'
      - type: alias aa='showpid'
      - type: alias mm='jobs'
    steps:
      - type: alias
      - expect: [{message: alias_listed, name: zz}, {message: alias_listed, name: aa}, {message: alias_listed, name: mm}]
      - silent: both

  - name: alias checks its format
    hint: The trimmed line must match the handout's regular expression, all of it.
    steps:
      - type: alias a=pwd
      - {expect: {message: alias_invalid}, words: true}
      - type: alias a-b='pwd'
      - &invalid {expect: {message: alias_invalid}}
      - type: alias a='pwd' x
      - *invalid
      - type: alias a='pwd
      - *invalid
      - type: alias a="pwd"
      - *invalid
      - type: alias ='pwd'
      - *invalid
      - type: alias a='pwd'
      - silent: both

  - name: A name that is defined already is refused, and the old alias stays
    hint: Look the name up before you store anything.
    given:
      - type: alias a='echo first'
    steps:
      - type: alias a='echo second'
      - {expect: {message: alias_taken, name: a}, words: true}
      - type: a
      - expect: first

  - name: The name of a builtin is reserved
    hint: Every builtin belongs in the list of reserved words, alias and unalias too.
    steps:
      - type: alias cd='ls'
      - expect: {message: alias_taken, name: cd}
      - type: alias quit='ls'
      - expect: {message: alias_taken, name: quit}
      - type: alias unalias='ls'
      - expect: {message: alias_taken, name: unalias}
      - type: alias showpid='ls'
      - expect: {message: alias_taken, name: showpid}

  - name: The names of du and whoami are reserved too
    needs: [syntax-first]
    basis: reference
    hint: The special commands belong in the list of reserved words too.
    steps:
      - type: alias du='ls'
      - expect: {message: alias_taken, name: du}
      - type: alias whoami='ls'
      - expect: {message: alias_taken, name: whoami}

  - name: A definition drops a last ampersand
    basis: reference
    hint: Take the ampersand off, and trim again, before you check the format.
    steps:
      - type: alias a='echo defined'   &
      - silent: both
      - type: a
      - expect: defined

  - name: A job shows its alias, not what that stands for
    hint: Keep the line as it was typed, before you replace anything.
    steps:
      - type: alias bgr='./hold a'
      - type: bgr x&
      - assert: {job: a, args: [./hold, a, x]}
      - type: jobs
      - absent: hold a
      - expect: {message: jobs_running, jid: 1, line: bgr x&}

  - name: unalias removes each name, which can then be defined again
    proves: unalias
    hint: Remove the name from everything that holds it, the order of definition too.
    given:
      - type: alias a='echo one'
      - type: alias b='echo two'
      - type: alias c='echo three'
      - type: a
      - expect: one
    steps:
      - type: unalias a c
      - silent: both
      - type: c
      - absent: three
      - type: alias a='echo four'
      - type: a
      - expect: four
      - type: b
      - expect: two
      - type: alias
      - absent: one
      - absent: three

  - name: unalias stops at the first name that does not exist
    hint: Remove from the left; at an unknown name, print the error and return.
    given:
      - type: alias aa='echo one'
      - type: alias cc='echo three'
    steps:
      - type: unalias aa bb cc dd
      - {expect: {message: unalias_unknown, name: bb}, words: true}
      - silent: both
      - type: aa
      - absent: one
      - type: cc
      - expect: three

  - name: unalias needs a name, and the errors of both go to standard error
    hint: Every error message goes to cerr.
    merged: false
    steps:
      - type: unalias
      - {expect: {message: unalias_no_name}, words: true, on: stderr}
      - type: unalias x
      - {expect: {message: unalias_unknown}, on: stderr}
      - type: alias x
      - {expect: {message: alias_invalid}, on: stderr}
      - type: alias cd='x'
      - {expect: {message: alias_taken}, on: stderr}

  - name: An alias can be redirected, and so can the list
    stage: Redirection and pipes
    hint: Replace the alias in the command on the left of ">" too.
    steps:
      - type: alias p='echo text'
      - type: p > f
      - file: {name: f, content: "text\n"}
      - type: alias > g
      - file: {name: g, content: "{any}echo text{any}\n"}

  - name: An operator ends an alias's name
    stage: Redirection and pipes
    basis: reference
    hint: In "p>f" the command is p. Look for the alias again once you have split the line.
    steps:
      - type: alias p='echo text'
      - type: p>f
      - file: {name: f, content: "text\n"}

  - name: A redirection inside the quotes acts when the alias is used
    stage: Redirection and pipes
    basis: reference
    hint: Recognise alias before you look for ">", and look for ">" after you have replaced one.
    steps:
      - type: alias w='echo text > f'
      - silent: both
      - file: {name: f, absent: true}
      - type: w
      - file: {name: f, content: "text\n"}

  - name: An alias may hold a pipe, or start one
    stage: Redirection and pipes
    needs: [pipes]
    basis: reference
    hint: Recognise alias before you look for "|", and look for "|" after you have replaced one.
    steps:
      - type: alias up='echo one | tr a-z A-Z'
      - silent: both
      - type: up
      - expect: ONE
      - type: alias e='echo'
      - type: e two | tr a-z A-Z
      - expect: TWO

  - name: An alias is replaced after a pipe and before an ampersand
    basis: gosh
    steps:
      - type: alias   up='tr a-z A-Z'
      - type: echo x |up
      - expect: X
      - type: alias h='./hold a'
      - type: h&
      - type: alias q='quit kill'
      - type: q
      - expect: {message: quit_killed_job, pid: a, line: h&}
      - exit: 0
