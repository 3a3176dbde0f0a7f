// UTF-16 to UTF-8. `../loops.ts` says what the export does.

const REPLACEMENT: u32 = 0xfffd;

function continuation(bits: u32): u32 {
  return 0x80 | (bits & 0x3f);
}

function encode(target: usize, char: u32): usize {
  if (char < 0x80) {
    store<u8>(target, char);
    return target + 1;
  }
  if (char < 0x800) {
    store<u16>(target, 0xc0 | (char >> 6) | (continuation(char) << 8));
    return target + 2;
  }
  const lastTwo = continuation(char >> 6) | (continuation(char) << 8);
  if (char < 0x10000) {
    store<u32>(target, 0xe0 | (char >> 12) | (lastTwo << 8));
    return target + 3;
  }
  store<u32>(target, 0xf0 | (char >> 18) | (continuation(char >> 12) << 8) | (lastTwo << 16));
  return target + 4;
}

export function fromUtf16(target: usize, from: usize, to: usize): usize {
  const beyondAscii = i16x8.splat(-0x80);
  for (let at = from; at < to;) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    if (at + 32 <= to && !v128.any_true(v128.and(v128.or(low, high), beyondAscii))) {
      v128.store(target, i8x16.narrow_i16x8_u(low, high));
      target += 16;
      at += 32;
      continue;
    }
    for (const blockEnd = min(to, at + 32); at < blockEnd; at += 2) {
      let char: u32 = load<u16>(at);
      if ((char & 0xf800) === 0xd800) {
        const trail: u32 = load<u16>(at, 2);
        const isPair = char < 0xdc00 && at + 2 < to && (trail & 0xfc00) === 0xdc00;
        char = isPair ? 0x10000 + ((char - 0xd800) << 10) + (trail - 0xdc00) : REPLACEMENT;
        if (isPair) at += 2;
      }
      target = inline.always(encode(target, char));
    }
  }
  return target;
}
