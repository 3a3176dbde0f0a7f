// Generates the search for the next place where a match can start. It tests 16 places at a time, each a bit of a mask.
import type { Program } from '../program.js';
import type { Starts } from '../starts.js';
import type { Generators } from './consuming-code.js';
import { count, end, origin, start } from './conventions.js';
import * as i from './instructions.js';
import type { Code, Value } from './instructions.js';
import type { Layout } from './layout.js';
import { NO_PREFIX, prefixOf } from './prefix.js';

const VECTOR_BYTES = 16;
/** By the high half of an ASCII byte, its bit in a table that the low half indexes. */
const BIT_OF_HIGH_NIBBLE = Uint8Array.from({ length: VECTOR_BYTES }, (_, nibble) => (1 << nibble) & 0xff);

const all = (conditions: readonly Code[]): Code => conditions.reduce((a, b) => i.and(a, b));
const positionOf = (offset: number): Value => (offset === 0 ? origin : i.add(origin, offset));
const vectorAt = (offset: number): Code => i.loadVector(positionOf(offset));

/** Moves `origin` to the next place that `starts` and the program's prefix allow, or to the end. */
export function seek(generators: Generators, program: Program, { viable, preceding }: Starts): Code {
  const { layout } = generators;
  const tests = [{ table: viable, offset: 0 }, ...(preceding ? [{ table: preceding, offset: -1 }] : [])];
  const isAllowed = all(
    tests.map(({ table, offset }) => i.loadByte(i.loadByte(positionOf(offset)), layout.table(table))),
  );
  const masks = tests.map(({ table, offset }) => {
    const inAscii = asciiMembers(layout, table, offset);
    return table.subarray(0x80, 0x100).includes(1) ? i.or(inAscii, i.bitmask(vectorAt(offset))) : inAscii;
  });
  const stopAtEnd = (done: i.Label): Code => i.when(i.atLeast(origin, end), i.set(origin, end), i.branch(done));
  const skipToFirstOf = (mask: Code): Code => i.increase(origin, i.trailingZeros(i.or(mask, 1 << VECTOR_BYTES)));

  const byPrefix = prefixMask(generators, program);
  // Without a prefix most places may be allowed, and one byte is quicker to test than 16.
  if (!byPrefix)
    return i.loop((done) => [stopAtEnd(done), i.branchIf(isAllowed, done), skipToFirstOf(i.and(all(masks), ~1))]);
  return i.loop((done, again) => [
    skipToFirstOf(i.tee(count, all([...masks, byPrefix]))),
    stopAtEnd(done),
    i.branchIf(i.isZero(count), again),
    i.branchIf(isAllowed, done),
    i.increase(origin, 1),
  ]);
}

/** The places that the prefix allows; undefined if it says no more than its first byte does. */
function prefixMask({ layout, regex, text }: Generators, program: Program): Code | undefined {
  // At the end of the subject, a prefix that spans lines may go on in text that has not been read.
  const { bytes, startsOutsideWords } = regex.spansLines ? NO_PREFIX : prefixOf(program);
  const masks = [...bytes.entries()]
    .slice(1)
    .map(([offset, byte]) =>
      typeof byte === 'number'
        ? i.bitmask(i.vectorEqual(vectorAt(offset), vectorAt(byte)))
        : asciiMembers(layout, byte, offset),
    );
  if (startsOutsideWords) {
    const isInWord = all([-1, 0].map((offset) => asciiMembers(layout, text.words.byByte, offset)));
    masks.push(i.or(i.exclusiveOr(isInWord, -1), i.equal(origin, start)));
  }
  if (masks.length === 0) return undefined;
  const beyondAscii = [...bytes.keys()]
    .slice(1)
    .reduce((bits, offset) => i.vectorOr(bits, vectorAt(offset)), vectorAt(0));
  return i.or(all(masks), i.bitmask(beyondAscii));
}

/** The places at `offset` from which there is an ASCII byte that `table` allows. */
function asciiMembers(layout: Layout, table: Uint8Array, offset: number): Code {
  const byLowNibble = new Uint8Array(VECTOR_BYTES);
  for (let code = 0; code < 0x80; code++) if (table[code] !== 0) byLowNibble[code & 0xf] |= 1 << (code >> 4);
  const lookUp = (entries: Uint8Array, indexes: Code): Code =>
    i.swizzle(i.loadVector(layout.table(entries)), i.vectorAnd(indexes, i.splat(0xf)));
  const bytes = vectorAt(offset);
  const bits = i.vectorAnd(lookUp(byLowNibble, bytes), lookUp(BIT_OF_HIGH_NIBBLE, i.vectorShiftRight(bytes, 4)));
  return i.bitmask(i.vectorDiffer(bits, i.splat(0)));
}
