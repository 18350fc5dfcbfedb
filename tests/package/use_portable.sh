#!/bin/sh
# use_portable.sh FOLDER [PYTHON]
# Uses the archive and the wheel that are unpacked in FOLDER, and writes only to the current folder.
set -eux

program=$(echo "$1"/diorama-*/bin/diorama)
"$program" render --resolution 64,64 -o demo.png
"$program" render --resolution 32,32 --quality traced -D trace.samples=2 -o traced.exr
"$program" export -o demo.glb
# This format goes through the helper process.
printf 'xof 0303txt 0032\nMesh { 3; 0;0;0;, 1;0;0;, 0;1;0;; 1; 3;0,1,2;; }\n' >triangle.x
"$program" render triangle.x --resolution 32,32 -o triangle.webp
PYTHONPATH=$1/wheel "${2:-python3}" -c '
import diorama
for name in ["demo.glb", "triangle.x"]:
    color = diorama.render(diorama.load(name), size=(64, 64)).color
    assert color.shape == (64, 64, 4) and color[..., 0].std() > 5, name
assert diorama.load(b"v 0 0 0\nv 1 0 0\nv 0 2 3\nf 1 2 3\n").bounds[1].tolist() == [1, 2, 3]
'
