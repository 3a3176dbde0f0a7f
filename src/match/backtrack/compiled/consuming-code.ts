import { caseVariants } from '../../../pattern/case-folding.js';
import type { Regex } from '../../../pattern/tree.js';
import type { CharTest } from '../char-test.js';
import { type Step, UNBOUNDED } from '../program.js';
import { at, BACKTRACK, bound, byte, count, first, fuel, second, start } from './conventions.js';
import * as i from './instructions.js';
import type { Code, Value } from './instructions.js';
import type { Jumps } from './jumps.js';
import type { Layout } from './layout.js';
import type { StateCode } from './state-code.js';
import type { TextCode } from './text-code.js';

/** The generators for the parts of one module. */
export interface Generators {
  readonly regex: Regex;
  readonly layout: Layout;
  readonly text: TextCode;
  readonly state: StateCode;
  readonly jumps: Jumps;
}

const WORD_BYTES = 4;
/** Reading 2 to the power of this many bytes in a row costs one unit of fuel. */
const SCAN_SHIFT = 2;
const LOWER_CASE = Uint8Array.from({ length: 0x100 }, (_, code) => Math.max(...caseVariants(code, false)));

function chargeForScan(bytes: Value): Code {
  return i.set(fuel, i.subtract(fuel, i.shiftRight(bytes, SCAN_SHIFT)));
}

function times(repeats: number, body: Code): Code {
  if (repeats <= 1) return repeats === 1 ? body : [];
  return [
    i.set(count, repeats),
    i.loop((done) => [body, i.branchIf(i.isZero(i.tee(count, i.subtract(count, 1))), done)]),
  ];
}

export function literal({ text }: Generators, { values }: Step): Code {
  const comparisons: Code[] = [];
  for (let offset = 0; offset < values.length; offset += WORD_BYTES) {
    const piece = values.slice(offset, offset + WORD_BYTES);
    const word = i.and(i.load(at, offset), (-1 >>> (8 * (WORD_BYTES - piece.length))) | 0);
    const expected = piece.reduceRight((rest, value) => (rest << 8) | value);
    comparisons.push(i.branchIf(i.differ(word, expected), BACKTRACK));
  }
  return [text.need(values.length, BACKTRACK), comparisons, i.increase(at, values.length)];
}

/** Consumes as many characters as pass `test`. */
export function consumeAll({ text }: Generators, test: CharTest): Code {
  return i.loop((done) => text.consume(test, done));
}

export function run(generators: Generators, { test, min, max }: Step): Code {
  const { text } = generators;
  const full = Symbol();
  const counted = i.block(full, times(max - min, text.consume(test, full)));
  const optional = max === UNBOUNDED ? consumeAll(generators, test) : counted;
  const required = times(min, text.consume(test, BACKTRACK));
  return [i.set(first, at), required, i.set(bound, at), optional, chargeForScan(i.subtract(at, first))];
}

export function giveBack({ text, state, jumps }: Generators, step: Step): Code {
  return [
    i.loop((done) => [
      i.branchIf(text.isViable(step.next, text.peek()), done),
      i.branchIf(i.atMost(at, bound), BACKTRACK),
      i.set(at, text.before(at)),
    ]),
    i.when(i.greater(at, bound), state.push(jumps.numberOf(step), text.before(at))),
  ];
}

/** Takes characters until the next step is viable, and saves a choice to take one more. `bound` limits their number. */
export function extend({ text, state, jumps }: Generators, step: Step): Code {
  const exhausted = Symbol();
  return [
    i.set(first, at),
    i.loop((done, again) => [
      i.set(second, at),
      i.set(count, text.isViable(step.next, text.peek())),
      i.block(
        exhausted,
        i.branchIf(i.less(i.tee(bound, i.subtract(bound, 1)), 0), exhausted),
        text.consume(step.test, exhausted),
        i.branchIf(i.isZero(count), again),
        state.push(jumps.numberOf(step), at),
      ),
      i.branch(done),
    ]),
    chargeForScan(i.subtract(i.tee(at, second), first)),
    i.branchIf(i.isZero(count), BACKTRACK),
  ];
}

export function retreat({ text, regex }: Generators, { min }: Step): Code {
  if (!regex.unicode) return i.branchIf(i.less(i.tee(at, i.subtract(at, min)), start), BACKTRACK);
  return times(min, [i.branchIf(i.atMost(at, start), BACKTRACK), i.set(at, text.before(at))]);
}

/** Compares byte by byte. JavaScript takes over where that is not enough: for cases beyond ASCII, or half a character. */
export function backreference({ text, state, layout, regex }: Generators, step: Step): Code {
  const [matched, byCharacters] = [Symbol(), Symbol()];
  const isCaseless = step.op === 'caseless-backreference';
  const [wanted, found] = [i.loadByte(byte), i.loadByte(count)];
  const folded = (value: Code): Code => (isCaseless ? i.loadByte(value, layout.table(LOWER_CASE)) : value);
  const comparison = i.loop((done) => [
    i.branchIf(i.atLeast(byte, second), done),
    text.need(1, BACKTRACK, count),
    isCaseless && regex.unicode ? i.branchIf(i.and(i.or(wanted, found), 0x80), byCharacters) : [],
    i.branchIf(i.differ(folded(wanted), folded(found)), BACKTRACK),
    i.increase(byte, 1),
    i.increase(count, 1),
    i.increase(fuel, -1),
  ]);
  const splitsCharacter = regex.unicode ? i.equal(i.and(found, 0xc0), 0x80) : 0;
  return [
    state.readFirstGroup(step.values, first, second),
    i.branchIf(i.isZero(first), BACKTRACK),
    i.set(byte, first),
    i.set(count, at),
    i.block(
      matched,
      i.block(byCharacters, comparison, i.branchIf(splitsCharacter, byCharacters), i.set(at, count), i.branch(matched)),
      chargeForScan(i.subtract(second, first)),
      text.perform(step, first, second),
    ),
  ];
}
