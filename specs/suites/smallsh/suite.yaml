# Each file is one heading of the handout's rubric, and its points add up to that heading's.
version: 1
dialect: smallsh
include: [../common]
