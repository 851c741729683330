version: 1
dialect: tsh-csapp
include: [../joblab, ../joblab-reference, ../common]
defaults:
  prompt: "tsh> "
  merged: true
