version: 2
defaults: {stage: Words and commands}
cases:
  - name: A word that starts with a hash begins a comment
    points: 3
    hint: When you are about to start a word and see "#", the line is over.
    extra_output: false
    script: |
      echo Hello #World and more
      # a whole line
         # after blanks
      echo done
    steps:
      - expect: [Hello, done]

  - name: A hash inside a word or after a backslash is text
    points: 1
    hint: Only an unescaped "#" at the start of a word begins a comment.
    steps:
      - type: './hold a b#c \#d #e'
      - assert: {job: a, args: [./hold, a, "b#c", "#d"]}

  - name: A backslash puts the next character into the word
    points: 1
    hint: Drop the backslash and keep what follows, be it a blank, a backslash or the newline.
    steps:
      - type: "./hold a one\\ two \t th\\\\ree end\\"
      - assert: {job: a, args: [./hold, a, one two, 'th\ree', "end\n"]}
