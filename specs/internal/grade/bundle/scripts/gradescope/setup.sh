#!/bin/sh
# Runs once, when Gradescope builds the image. Grading itself needs no network.
set -e
for tool in make cc c++ ps; do
	if ! command -v "$tool" >/dev/null; then
		apt-get update
		apt-get install -y build-essential procps
		break
	fi
done
