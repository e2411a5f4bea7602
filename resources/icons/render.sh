#!/bin/sh
# Makes every icon file from icon.svg. On Debian it needs librsvg2-bin, icnsutils and icoutils.
set -eu
cd "$(dirname "$0")"

mkdir -p png
for size in 16 32 48 64 128 256 512; do
  rsvg-convert --width "$size" --output "png/${size}x$size.png" icon.svg
done
png2icns icon.icns png/16x16.png png/32x32.png png/128x128.png png/256x256.png png/512x512.png
icotool --create --output icon.ico png/16x16.png png/32x32.png png/48x48.png --raw png/256x256.png
