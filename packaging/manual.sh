#!/usr/bin/env bash
# manual.sh DIORAMA PAGE writes the manual page, from the program's own help.
set -euo pipefail

verbatim() { echo .nf && sed 's/\\/\\e/g; s/-/\\-/g; s/^[.'\'']/\\\&&/' && echo .fi; }

{
  printf '.TH DIORAMA 1 "" "%s"\n' "$("$1" --version)"
  printf '.SH NAME\ndiorama \\- render, inspect, edit and convert 3D scenes\n.SH SYNOPSIS\n'
  "$1" --help | verbatim
  for command in render view batch info bake export bench; do
    echo ".SH ${command^^}"
    { "$1" "$command" --help 2>/dev/null || echo "Not part of this build."; } | verbatim
  done
  echo '.SH OPTIONS FOR \-D'
  "$1" options | verbatim
  printf '.SH EXIT STATUS\n0 for success, 1 for a failure, and 2 for a wrong command line.\n'
} | gzip -9n >"$2"
