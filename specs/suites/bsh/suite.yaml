version: 1
dialect: bsh
include: [../joblab, ../joblab-reference, ../common]
defaults:
  prompt: "bsh> "
  merged: true
