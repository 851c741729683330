version: 1
messages:
  prompt: "bsh> "
