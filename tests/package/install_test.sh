#!/usr/bin/env bash
# install_test.sh BUILD_FOLDER EXAMPLES_FOLDER [COMPILER_FLAGS]
# Installs a build, moves the installation, and builds a copy of the examples against it.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cmake --install "$1" --prefix "$scratch/installed" >/dev/null
mv "$scratch/installed" "$scratch/moved"
cp -r "$2" "$scratch/source"
cd "$scratch"

cmake -S source -B build -G Ninja -DCMAKE_PREFIX_PATH="$scratch/moved" -DCMAKE_{C,CXX}_FLAGS="${3:-}"
cmake --build build
build/first_picture
build/own_pass
xvfb-run -a build/own_window 2
xvfb-run -a build/own_device 2
moved/bin/diorama export -q -o demo.glb
build/depth_in_c demo.glb from_c.png
moved/bin/diorama-thumbnailer demo.glb thumbnail 64
moved/bin/diorama render --resolution 32,32 -o installed.png
for picture in first_picture.png own_pass.png from_c.png installed.png thumbnail; do
  [[ $(head -c 4 "$picture" | tail -c 3) == PNG ]]
done

zgrep -F -- '\-\-shard' moved/share/man/man1/diorama.1.gz
# shellcheck source=/dev/null
. moved/share/bash-completion/completions/diorama
COMP_WORDS=(diorama batch --sha) COMP_CWORD=2
_diorama moved/bin/diorama --sha batch
[[ ${COMPREPLY[*]} == --shard ]]

# Nothing installed may lean on the checkout, .deps/ included.
checkout=$(dirname "$2")
if ldd moved/bin/diorama | grep -F "$checkout/"; then exit 1; fi
