version: 1
dialect: smallsh-classic
include: [../common]
defaults:
  prompt: ": "
  merged: true # The handout does not say which stream a notice takes.
  noise: [""] # Nor whether a blank line may come before one.
