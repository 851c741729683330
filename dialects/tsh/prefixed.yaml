# For a course that reads the guide's "fq %2: No such job" as "fg %2: No such job".
version: 1
messages:
  no_such_job: "{command} {job}: No such job"
