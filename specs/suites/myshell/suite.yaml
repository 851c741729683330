version: 1
dialect: myshell
include: [../common]
defaults:
  terminal: true
  prompt: "$> "
  # The lab leaves the prompt free, and asks for a line about each SIGCHLD.
  extra_output: true
