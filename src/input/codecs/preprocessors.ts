// Undoes the reversible changes by which xz and 7z make programs and samples pack better.
import type { Chunks } from '../unpack/byte-stream.js';

/**
 * Restores `bytes` in place, given their offset in the stream, and returns how many are done. The rest are offered
 * again with the next chunk.
 */
export type Preprocessor = (bytes: Buffer, offset: number) => number;

export async function* undoPreprocessor(chunks: Chunks, restore: Preprocessor): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  let offset = 0;
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const done = restore(bytes, offset);
    rest = bytes.subarray(done);
    offset += done;
    yield bytes.subarray(0, done);
  }
  yield rest;
}

/** Each byte was stored as its difference from the one `distance` before. */
export function delta(distance: number): Preprocessor {
  const history = new Uint8Array(256);
  return (bytes, offset) => {
    for (let at = 0; at < bytes.length; at++) {
      bytes[at] += history[(offset + at - distance) & 0xff];
      history[(offset + at) & 0xff] = bytes[at];
    }
    return bytes.length;
  };
}

/** The targets of near calls and jumps were made absolute, except where the opcode was likely part of an operand. */
export function x86Branches(): Preprocessor {
  const isNear = (byte: number): boolean => byte === 0 || byte === 0xff;
  let lastOpcode = -5;
  /** Bits 1 to 3: an opcode that many bytes back was left alone. Bits 5 to 7: its target looked near all the same. */
  let recent = 0;
  return (bytes, offset) => {
    let at = 0;
    for (; at + 5 <= bytes.length; at++) {
      if ((bytes[at] & 0xfe) !== 0xe8) continue;
      for (let gap = Math.min(offset + at - lastOpcode, 5); gap > 0; gap--) recent = (recent & 0x77) << 1;
      lastOpcode = offset + at;
      if (!isNear(bytes[at + 4]) || recent > 8 || recent === 6) {
        recent |= isNear(bytes[at + 4]) ? 0x11 : 1;
        continue;
      }
      const next = offset + at + 5;
      let target = (bytes.readInt32LE(at + 1) - next) | 0;
      const shift = 24 - 8 * (31 - Math.clz32(recent));
      if (recent !== 0 && isNear((target >>> shift) & 0xff)) target = ((target ^ ((0x100 << shift) - 1)) - next) | 0;
      bytes.writeInt32LE((target << 7) >> 7, at + 1);
      recent = 0;
      at += 4;
    }
    return at;
  };
}

/** The same for ARM64's BL instruction, and for ADRP within 512 MiB. */
export function arm64Branches(): Preprocessor {
  return (bytes, offset) => {
    const end = bytes.length & ~3;
    for (let at = 0; at < end; at += 4) {
      const word = bytes.readInt32LE(at);
      if (word >>> 26 === 0x25) bytes.writeInt32LE(0x94000000 | ((word - ((offset + at) >>> 2)) & 0x3ffffff), at);
      if ((word & 0x9f000000) !== (0x90000000 | 0)) continue;
      const page = ((word >>> 29) & 3) | ((word >>> 3) & 0x1ffffc);
      if (((page + 0x20000) & 0x1c0000) !== 0) continue;
      const relative = ((page - ((offset + at) >>> 12)) << 14) >> 14;
      bytes.writeInt32LE((word & 0x9000001f) | ((relative & 3) << 29) | ((relative & 0x1ffffc) << 3), at);
    }
    return end;
  };
}
