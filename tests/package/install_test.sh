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

cmake -S source -B build -G Ninja -DCMAKE_PREFIX_PATH="$scratch/moved" -DCMAKE_CXX_FLAGS="${3:-}"
cmake --build build
build/first_picture
moved/bin/diorama render --resolution 32,32 -o installed.png
for picture in first_picture.png installed.png; do
  [[ $(head -c 4 "$picture" | tail -c 3) == PNG ]]
done

# Nothing installed may lean on the checkout, .deps/ included.
checkout=$(dirname "$2")
if ldd moved/bin/diorama | grep -F "$checkout/"; then exit 1; fi
