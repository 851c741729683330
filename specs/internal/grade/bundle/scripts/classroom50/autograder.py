#!/usr/bin/env python3
"""Runs in the student's checkout, and leaves result.json there."""
import os
import subprocess
import sys

here = os.path.dirname(os.path.abspath(__file__))
os.chmod(os.path.join(here, "gosh"), 0o755)
check = r"""here=$0; exec "$here/gosh" check --suite "$here/suite.zip" --submission . \
    --format classroom50 --output result.json --exit-zero --time-scale 2 {{.}}
"""
status = subprocess.call(["sh", "-c", check, here])
if status != 0 and os.path.exists("result.json"):
    os.remove("result.json")  # what gosh had so far must not become a grade
sys.exit(status)
