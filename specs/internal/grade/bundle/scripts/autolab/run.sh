#!/bin/sh
# 180 s, and 100 processes that it shares with other jobs, threads included.
here=$PWD/gosh-autograder
for handin in *; do
	case $handin in
	Makefile | autograde-Makefile | gosh-autograder | output.log) ;;
	*) break ;;
	esac
done
# The submission may run as this same user, so the suite must not stay on disk.
exec <"$here/suite.zip"
rm -f "$here/suite.zip"
GOMAXPROCS=2 exec "$here/gosh" check --suite - --submission "./$handin" \
	--format autolab --exit-zero \
	--max-processes 32 --deadline 165s {{.}}
