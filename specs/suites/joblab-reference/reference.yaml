# What tsh-csapp and bsh do alike, and the tsh of the guide does otherwise.
version: 1
cases:
  - name: An unknown job is named as it was typed
    hint: >-
      Print the argument itself, with its percent sign, then ": No such job".
    steps:
      - type: fg %2
      - expect: "%2: No such job"
      - type: bg %7
      - expect: "%7: No such job"

  - name: A job id that is no number is an unknown job
    basis: reference
    hint: Anything that starts with a percent sign is a job id; atoi gives 0 for the rest, and there is no job 0.
    steps:
      - type: fg %a
      - expect: "%a: No such job"
      - type: fg %0
      - expect: "%0: No such job"
      - type: fg %
      - expect: "%: No such job"

  - name: quit exits although a job is stopped
    basis: reference
    hint: quit simply calls exit(0).
    steps:
      - type: ./hold a
      - {signal: STOP, to: a}
      - assert: {job: a, state: stopped}
      - type: quit
      - exit: 0
