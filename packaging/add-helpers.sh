#!/usr/bin/env bash
# add-helpers.sh BUILD_FOLDER IN.deb OUT_FOLDER
# Adds the CAD and USD helpers that were built. CPack would make the package depend on their
# libraries; this makes Open CASCADE a suggestion, and lets each user install OpenUSD.
set -euo pipefail

here=$(dirname "${BASH_SOURCE[0]}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tree=$scratch/tree
dpkg-deb --raw-extract "$2" "$tree"
for component in cad usd; do
  cmake --install "$1" --prefix "$tree/usr" --component $component --strip >/dev/null
done
install -D "$here/../scripts/install-dependencies" -t "$tree/usr/share/diorama"

helper=$(find "$tree" -name diorama-import)
if [[ -e $helper-cad ]]; then
  packages=$(patchelf --print-needed "$helper-cad" | sed -n 's|^libTK|*/&|p' | xargs dpkg-query -S |
    cut -d: -f1 | sort -u | paste -sd, | sed 's/,/, /g')
  sed -i "s/^Suggests: /&$packages, /" "$tree/DEBIAN/control"
fi
if [[ -e $helper-usd ]]; then
  # shellcheck disable=SC2016  # the loader expands it
  patchelf --set-rpath '$ORIGIN' "$helper-usd"
  mv "$helper-usd" "$helper-usd.bin"
  install "$here/diorama-import-usd.sh" "$helper-usd"
fi

(cd "$tree" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
sed -i "s/^Installed-Size: .*/Installed-Size: $(du -sk "$tree/usr" | cut -f1)/" "$tree/DEBIAN/control"
dpkg-deb --root-owner-group --build "$tree" "$3"
