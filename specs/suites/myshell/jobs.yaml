version: 1
cases:
  - name: The shell does not wait for a background job
    hint: Wait only if the line is blocking.
    steps:
      - type: ./hold a&
      - assert: {job: a, args: [./hold, a]}
      - type: ./hold b
      - await: b

  - name: jobs lists each job with its index, state and line
    hint: Add each new job as running, with the whole line as typed, and use the provided print_jobs.
    steps:
      - type: ./hold a&
      - type: ./hold b | ./hold c > out &
      - await: c
      - type: jobs
      - expect:
          - "[1]\t Running \t\t ./hold a&"
          - "[2]\t Running \t\t ./hold b | ./hold c > out &"

  - name: A finished job is shown as done once, and then dropped
    hint: update_job_list asks waitpid with WNOHANG about each group; jobs prints the done ones and removes them.
    steps:
      - type: ./hold a&
      - release: a
      - type: jobs
      - expect: "[1]{blanks}Done{blanks}./hold a&"
      - type: jobs
      - absent: "[1]"

  - name: A finished job leaves no zombie
    hint: A child that is never waited for stays a zombie. Call waitpid in a loop for the job's whole group.
    steps:
      - type: ./hold a | ./hold b &
      - release: a
      - release: b
      - type: jobs
      - assert: {zombies: 0}

  - name: A pipeline is not done until its last process is
    hint: A job is done only when waitpid on its group returns -1.
    steps:
      - type: ./hold a | ./hold b &
      - await: b
      - release: a
      - type: jobs
      - expect: "[1]{blanks}Running{any}"

  - name: A job stopped by Ctrl-Z is listed as suspended
    hint: waitpid returns for a stopped child only with WUNTRACED.
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-z
      - type: jobs
      - expect: "[1]\t Suspended \t\t ./hold a"

  - name: bg resumes a job, which is then listed as running
    hint: Send SIGCONT and change the status; do not wait.
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-z
      - assert: {job: a, state: stopped}
      - type: bg 1
      - assert: {job: a, state: running, terminal: false}
      - type: jobs
      - expect: "[1]{blanks}Running{any}"

  - name: bg resumes every stage of a pipeline
    hint: Send SIGCONT to the process group, kill(-pgid, ...), not to its leader.
    steps:
      - type: ./hold a | ./hold b
      - await: a
      - await: b
      - press: ctrl-z
      - assert: {job: b, state: stopped}
      - type: bg 1
      - assert: {job: a, state: running}
      - assert: {job: b, state: running}

  - name: fg resumes every stage of a pipeline
    hint: Send SIGCONT to the process group, kill(-pgid, ...), not to its leader.
    steps:
      - type: ./hold a | ./hold b
      - await: a
      - await: b
      - press: ctrl-z
      - assert: {job: b, state: stopped}
      - type: fg 1
      - assert: {job: a, state: running}
      - assert: {job: b, state: running}

  - name: fg picks the job by its index
    hint: Use find_job_by_index.
    steps:
      - type: ./hold a&
      - type: ./hold b&
      - type: ./hold c&
      - await: b
      - type: fg 2
      - assert: {job: b, terminal: true}

  - name: A job that ends after fg gets its done line and is dropped
    hint: The handout's transcripts print the line when the wait is over.
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-z
      - type: fg 1
      - release: a
      - expect: "[1]{blanks}Done{blanks}./hold a"
      - type: jobs
      - absent: "[1]"

  - name: A job that Ctrl-C ends after fg is dropped
    hint: A job that is killed is done too.
    steps:
      - type: ./hold a&
      - await: a
      - type: fg 1
      - press: ctrl-c
      - assert: {job: a, state: ended}
      - type: jobs
      - absent: Running

  - name: fg of a job that has finished prints its done line
    hint: Ask waitpid with WNOHANG first; if the group is gone, print the line and remove the job.
    steps:
      - type: ./hold a&
      - release: a
      - type: fg 1
      - expect: "[1]{blanks}Done{blanks}./hold a&"
      - assert: {terminal: true}

  - name: Starting, stopping, resuming and ending a job print no job line
    hint: Only jobs and fg print a job's line.
    steps:
      - type: ./hold a
      - await: a
      - press: ctrl-z
      - type: bg 1
      - type: ./hold b&
      - release: b
      - absent: "[{int}]"

  - name: The shell rests while a job has the foreground
    hint: The wait for a foreground job must block; a loop with WNOHANG spins and burns the processor.
    steps:
      - type: ./hold a
      - await: a
      - assert: {idle: true}

  - name: An index is the highest in the list plus one
    basis: gosh
    extra_output: false
    steps:
      - type: ./hold a&
      - type: ./hold b&
      - release: a
      - type: fg 1
      - expect: "[1]\t Done \t\t ./hold a&"
      - type: "true"
      - type: ./hold c&
      - type: jobs
      - expect: ["[2]\t Running \t\t ./hold b&", "[3]\t Running \t\t ./hold c&"]

  - name: A missing or unknown index is an error
    basis: gosh
    terminal: false
    steps:
      - type: fg
      - {expect: "myshell: fg: needs a job's number; jobs lists them", on: stderr}
      - type: bg 4
      - {expect: "myshell: bg: 4: no such job", on: stderr}

  - name: The handout's first transcript
    basis: gosh
    extra_output: false
    steps:
      - type: ./hold t1&
      - type: ./hold t2&
      - type: ./hold t3&
      - type: ./hold p3|./hold p2|./hold p1&
      - {tell: p1, say: Start of test1}
      - expect: Start of test1
      - type: jobs
      - expect: |
          [1]	 Running 		 ./hold t1&
          [2]	 Running 		 ./hold t2&
          [3]	 Running 		 ./hold t3&
          [4]	 Running 		 ./hold p3|./hold p2|./hold p1&
      - {release: t3, say: End of test3}
      - release: p3
      - {release: t2, say: End of test2}
      - release: p2
      - {release: t1, say: End of test1}
      - {release: p1, say: End of test1}
      - expect: [End of test3, End of test2, End of test1, End of test1]
      - type: jobs
      - expect: |
          [1]	 Done 		 ./hold t1&
          [2]	 Done 		 ./hold t2&
          [3]	 Done 		 ./hold t3&
          [4]	 Done 		 ./hold p3|./hold p2|./hold p1&
      - type: jobs
      - type: ls hold|cat
      - expect: hold

  - name: The handout's second transcript
    basis: gosh
    extra_output: false
    steps:
      - type: ./hold t1
      - {tell: t1, say: Start of test1}
      - expect: Start of test1
      - press: ctrl-z
      - type: jobs
      - expect: "[1]\t Suspended \t\t ./hold t1"
      - type: fg 1
      - {release: t1, say: End of test1}
      - expect: [End of test1, "[1]\t Done \t\t ./hold t1"]
      - type: quit
      - exit: 0

  # The handout leaves job 4 out of the second listing, and its done line out after "fg 4".
  - name: The handout's third transcript
    basis: gosh
    extra_output: false
    steps:
      - type: ./hold t1
      - await: t1
      - press: ctrl-z
      - type: ./hold t2
      - await: t2
      - press: ctrl-z
      - type: ./hold t3
      - await: t3
      - press: ctrl-z
      - type: ./hold p3 | ./hold p2 | ./hold p1
      - await: p1
      - press: ctrl-z
      - type: jobs
      - expect: |
          [1]	 Suspended 		 ./hold t1
          [2]	 Suspended 		 ./hold t2
          [3]	 Suspended 		 ./hold t3
          [4]	 Suspended 		 ./hold p3 | ./hold p2 | ./hold p1
      - type: fg 3
      - {release: t3, say: End of test3}
      - expect: [End of test3, "[3]\t Done \t\t ./hold t3"]
      - type: jobs
      - expect: |
          [1]	 Suspended 		 ./hold t1
          [2]	 Suspended 		 ./hold t2
          [4]	 Suspended 		 ./hold p3 | ./hold p2 | ./hold p1
      - type: bg 2
      - {release: t2, say: End of test2}
      - expect: End of test2
      - type: fg 4
      - release: p3
      - release: p2
      - silent: both
      - {release: p1, say: End of test1}
      - expect: [End of test1, "[4]\t Done \t\t ./hold p3 | ./hold p2 | ./hold p1"]
      - type: fg 1
      - {release: t1, say: End of test1}
      - expect: [End of test1, "[1]\t Done \t\t ./hold t1"]
      - type: jobs
      - expect: "[2]\t Done \t\t ./hold t2"
      - type: jobs
      - type: quit
      - exit: 0
