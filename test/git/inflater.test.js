import test from 'ava';
import fc from 'fast-check';
import { constants, deflateSync } from 'node:zlib';
import { InputError } from '../../build/base/errors.js';
import { Inflater } from '../../build/git/inflater.js';
import { seeded } from '../support/seeded.js';

/** The file gives at most `piece` bytes at a time. */
function inflate(packed, room, piece = Infinity) {
  const read = (at, target) =>
    target.subarray(0, at < packed.length ? packed.copy(target.subarray(0, piece), 0, at) : 0);
  const inflater = Inflater.acquire();
  try {
    return Buffer.from(inflater.inflate({ file: { read }, start: 0 }, room));
  } finally {
    inflater.release();
  }
}

/** Bytes of which each next value is half as likely, so that the rare ones get the longest codes. */
function skewed(length, seed) {
  let state = seed;
  return Buffer.from(Array.from({ length }, () => Math.clz32((state = Math.imul(state, 1664525) + 1013904223))));
}

const texts = fc
  .array(
    fc.oneof(
      fc.uint8Array({ size: 'large' }),
      fc
        .tuple(fc.string({ minLength: 1, maxLength: 40 }), fc.nat(3000))
        .map(([unit, count]) => Buffer.from(unit.repeat(count))),
      fc.tuple(fc.nat(90_000), fc.nat()).map(([length, seed]) => skewed(length, seed)),
    ),
    { maxLength: 5 },
  )
  .map((pieces) => Buffer.concat(pieces));
const settings = fc.record({
  level: fc.constantFrom(0, 1, 6, 9),
  memLevel: fc.constantFrom(1, 8),
  strategy: fc.constantFrom(constants.Z_DEFAULT_STRATEGY, constants.Z_FIXED, constants.Z_HUFFMAN_ONLY, constants.Z_RLE),
});

test('what zlib packs is unpacked, however it is read', (t) => {
  const property = fc.property(texts, settings, fc.constantFrom(3, 100, 1e6), (text, options, piece) =>
    inflate(deflateSync(text, options), text.length, piece).equals(text),
  );
  t.notThrows(() => fc.assert(property, seeded(150)));
});

test('a stream that is damaged, cut short or too long never gives other bytes', (t) => {
  const property = fc.property(texts, settings, fc.nat(), fc.nat(9), (text, options, place, kind) => {
    const packed = deflateSync(text, options);
    // Half of the damage goes to the start, where the codes are.
    const at = (place >> 1) % (place & 1 ? packed.length : Math.min(40, packed.length));
    if (kind < 8) packed[at] ^= 1 << kind;
    try {
      return inflate(kind === 8 ? packed.subarray(0, at) : packed, kind === 9 ? text.length >> 1 : text.length).equals(
        text,
      );
    } catch (error) {
      return error instanceof InputError;
    }
  });
  t.notThrows(() => fc.assert(property, seeded(300)));
});
