version: 1
messages:
  prompt: "wish> "
  # All that the shell ever says.
  error: An error has occurred
