/** The text that the compressed fixtures hold: lines that repeat enough to pack, but not too well. */
export function sampleText(lines) {
  const words = ['pear', 'plum', 'fig', 'quince', 'café', 'orchard', 'press'];
  return Array.from(
    { length: lines },
    (_, n) => `${n} ${words[n % 7]} ${words[(n * n) % 5]} ${(n * n * 7919) % 1013}\n`,
  ).join('');
}
