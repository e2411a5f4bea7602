const SIZE = 29;
const MASKS = [
  (y, x) => (y + x) % 2,
  (y) => y % 2,
  (_, x) => x % 3,
  (y, x) => (y + x) % 3,
  (y, x) => (Math.floor(y / 2) + Math.floor(x / 3)) % 2,
  (y, x) => ((y * x) % 2) + ((y * x) % 3),
  (y, x) => (((y * x) % 2) + ((y * x) % 3)) % 2,
  (y, x) => (((y + x) % 2) + ((y * x) % 3)) % 2,
];

/** Finder and format corners, the timing lines, and the one alignment square. */
const isPattern = (y, x) =>
  (y < 9 && (x < 9 || x >= SIZE - 8)) ||
  (x < 9 && y >= SIZE - 8) ||
  y === 6 ||
  (Math.abs(y - 22) <= 2 && Math.abs(x - 22) <= 2);

/**
 * The text of a drawn QR code, read by ISO 18004 and without the library that drew it. It knows
 * only what an address needs (version 3, one block, byte mode), and corrects no errors.
 */
export async function readQr(svg) {
  const modules = await svg.evaluate((element, size) => {
    const margin = (element.viewBox.baseVal.width - size) / 2 + 0.5;
    const line = (read) => Array.from({ length: size }, (_, index) => read(index + margin));
    const path = element.querySelector('path');
    return line((y) =>
      line((x) => Number(path.isPointInFill(Object.assign(element.createSVGPoint(), { x, y })))),
    );
  }, SIZE);
  const mask = MASKS[parseInt(modules[8].slice(2, 5).join(''), 2) ^ 0b101];
  let bits = '';
  for (let right = SIZE - 1, isUp = true; right > 0; right -= right === 8 ? 3 : 2, isUp = !isUp) {
    for (let step = 0; step < 2 * SIZE; step++) {
      const [y, x] = [isUp ? SIZE - 1 - (step >> 1) : step >> 1, right - (step % 2)];
      if (!isPattern(y, x)) bits += modules[y][x] ^ Number(mask(y, x) === 0);
    }
  }
  if (!bits.startsWith('0100')) throw new Error('The QR code is not in byte mode.');
  const [length, ...bytes] = bits
    .slice(4)
    .match(/.{8}/g)
    .map((byte) => parseInt(byte, 2));
  return String.fromCharCode(...bytes.slice(0, length));
}
