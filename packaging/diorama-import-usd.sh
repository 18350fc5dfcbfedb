#!/bin/sh
# Debian has no OpenUSD, so this runs the helper with the one of `install-dependencies usd`.
LD_LIBRARY_PATH=${XDG_DATA_HOME:-$HOME/.local/share}/diorama/usd/lib exec "$0.bin" "$@"
