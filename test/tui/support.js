export function withoutColors(text) {
  return text.replace(/\x1b\[[\d;]*m/g, '');
}
