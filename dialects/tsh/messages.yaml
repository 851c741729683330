version: 1
messages:
  prompt: "tsh> "
  # quit's refusal; tsh-csapp always quits.
  stopped_jobs: "There are stopped jobs"
