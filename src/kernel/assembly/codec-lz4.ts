// LZ4's blocks. `input/codecs/workspace.ts` says what the export does.

const MIN_MATCH_LENGTH = 4;
const LONG_LENGTH: usize = 15;

/** Most runs are short, so the first 32 bytes are copied without a branch on their number. */
function copyRun(target: usize, source: usize, count: usize): void {
  let at: usize = 0;
  do {
    v128.store(target + at, v128.load(source + at));
    v128.store(target + at, v128.load(source + at, 16), 16);
  } while ((at += 32) < count);
}

/** Repeats earlier bytes, which may overlap the copy. Up to 32 bytes after it are overwritten. */
export function copyMatch(target: usize, source: usize, count: usize): void {
  if (target - source >= 16) inline.always(copyRun(target, source, count));
  else for (let at: usize = 0; at < count; at++) store<u8>(target + at, load<u8>(source + at));
}

/** A block is a series of literal runs, each followed by a copy of earlier output, but for the last. */
export function decodeLz4(from: usize, to: usize, history: usize, start: usize, limit: usize): i32 {
  let target = start;
  for (let at = from; at < to;) {
    const token: usize = load<u8>(at++);
    let literals = token >> 4;
    if (literals === LONG_LENGTH) {
      do literals += load<u8>(at);
      while (load<u8>(at++) === 0xff && at < to);
    }
    if (at > to || literals > limit - target) break;
    const stored = min(literals, to - at);
    inline.always(copyRun(target, at, stored));
    target += stored;
    at += literals;
    if (at === to) return target as i32;
    if (at + 2 > to) break;

    const distance: usize = load<u16>(at);
    at += 2;
    let length = token & 0xf;
    if (length === LONG_LENGTH) {
      do length += load<u8>(at);
      while (load<u8>(at++) === 0xff && at < to);
    }
    length += MIN_MATCH_LENGTH;
    if (at > to || distance === 0 || distance > target - history || length > limit - target) break;
    inline.always(copyMatch(target, target - distance, length));
    target += length;
  }
  return -(target as i32);
}
