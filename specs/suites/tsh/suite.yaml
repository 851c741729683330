version: 1
dialect: tsh
include: [../joblab, ../common]
defaults:
  prompt: "tsh> "
  merged: true
