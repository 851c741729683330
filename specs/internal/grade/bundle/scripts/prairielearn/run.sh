#!/bin/sh
# The entry point, /grade/tests/run.sh. It has 30 s: many cases at once.
here=/grade/tests
chmod +x "$here/gosh"
# The submission runs as another user, and must reach neither of these.
mkdir -p /grade/results
chmod 700 "$here" /grade/results
exec "$here/gosh" check --suite - --submission /grade/student \
	--format prairielearn --output /grade/results/results.json --exit-zero \
	--jobs 24 --deadline 26s {{.}} <"$here/suite.zip"
