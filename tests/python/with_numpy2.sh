#!/bin/sh
# with_numpy2.sh PREFIX
# Runs the module's tests with the Python there, whose NumPy is newer than Debian 12's.
if [ -z "$1" ]; then
  echo "skipped: scripts/install-dependencies gets NumPy 2 only on Debian 12, with micromamba"
  exit 77
fi
exec "$1/bin/python3" -B "$(dirname "$0")/module_test.py"
