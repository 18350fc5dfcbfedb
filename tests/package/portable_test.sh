#!/usr/bin/env bash
# portable_test.sh BUILD_FOLDER
# The archive and the wheel work, are small, and load nothing from the system but its runtime.
set -euo pipefail

here=$(dirname "${BASH_SOURCE[0]}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
/usr/bin/python3 -B "$here/../../python/portable.py" "$1" "$scratch"
cd "$scratch"
[[ -z $(find . -type f -size +60000000c) ]]
tar -xf diorama-*.tar.gz
/usr/bin/python3 -m zipfile -e diorama-*.whl wheel
chmod +x wheel/diorama/lib/diorama/diorama-import  # pip keeps the mode, but zipfile does not.
ls diorama-*/share/doc/diorama/licences/libembree* wheel/diorama/licences/libembree*

ldd diorama-*/bin/diorama wheel/diorama/_native*.so {diorama-*,wheel/diorama}/lib/diorama/diorama-import >loaded
if grep ' => ' loaded | grep -vF "$scratch" | grep -vE 'lib(c|m|gcc_s|stdc\+\+)\.so'; then exit 1; fi
cc "$here/../../examples/depth_in_c.c" -I diorama-*/include -L diorama-*/lib -ldiorama_c -o depth_in_c
env -i HOME=/nonexistent "$here/use_portable.sh" "$scratch" /usr/bin/python3
LD_LIBRARY_PATH=$(echo diorama-*/lib) ./depth_in_c demo.glb from_c.png
