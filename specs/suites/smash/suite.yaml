version: 1
dialect: smash
build: make smash # The skeleton's default target runs its tests.
include: [../common]
defaults:
  prompt: "smash> "
  merged: true
