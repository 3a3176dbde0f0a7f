// Generates `find`, which does the work of `Backtracker.findMatch`: it seeks a place where a match can start, runs the
// steps there, and moves on if they fail.
import type { Program } from '../program.js';
import type { Starts } from '../starts.js';
import { consumeAll, type Generators } from './consuming-code.js';
import * as names from './conventions.js';
import { at, bestEnd, count, end, from, fuel, limit, origin, requiredEnd, resumeAt } from './conventions.js';
import * as i from './instructions.js';
import type { Code, Value } from './instructions.js';
import type { Layout } from './layout.js';
import type { Definition } from './module.js';
import { stepCode } from './step-code.js';

const VECTOR_BYTES = 16;
/** Each byte that the search moves on earns this much fuel, so a search that is linear does not run out. */
const FUEL_PER_BYTE = 64;
/** Fuel is counted from the position, in 32 bits that may wrap around. */
const fuelAt = (position: Value): Code => i.multiply(position, FUEL_PER_BYTE);
/** By the high half of an ASCII byte, its bit in a table that the low half indexes. */
const BIT_OF_HIGH_NIBBLE = Uint8Array.from({ length: VECTOR_BYTES }, (_, nibble) => (1 << nibble) & 0xff);

export function findDefinition(generators: Generators, program: Program, starts: Starts): Definition {
  const { layout, text, state, jumps } = generators;
  const hasNoFuel = i.less(i.add(fuel, fuelAt(origin)), 0);
  const checks = [i.increase(fuel, -1), i.branchIf(i.or(hasNoFuel, state.isFull()), names.GIVE_UP)];
  const steps = jumps.layOut((step) => stepCode(generators, program, step), checks);
  const attempt = [
    i.set(at, origin),
    i.set(resumeAt, 0),
    state.reset(),
    i.labelledLoop(names.DISPATCH, i.block(names.BACKTRACK, steps), state.pop()),
  ];
  const search = i.labelledLoop(
    names.NEXT_ATTEMPT,
    i.branchIf(i.greater(origin, starts.anchored ? from : end), names.SEARCH_FAILED),
    starts.anchored ? [] : i.when(i.isZero(requiredEnd), seek(layout, starts)),
    i.branchIf(i.isZero(i.loadByte(text.peek(origin), layout.table(starts.viable))), names.SEARCH_FAILED),
    i.block(names.ATTEMPT_FAILED, attempt),
    i.branchIf(bestEnd, names.FOUND),
    i.branchIf(requiredEnd, names.SEARCH_FAILED),
    i.set(at, origin),
    starts.leadingRun ? consumeAll(generators, starts.leadingRun) : [],
    i.set(origin, text.after(at)),
  );
  const body = [
    i.set(origin, from),
    i.set(limit, i.choose(requiredEnd, requiredEnd, end)),
    i.set(fuel, i.subtract(i.load(layout.fuel), fuelAt(from))),
    i.block(
      names.FOUND,
      i.block(names.GIVE_UP, i.block(names.SEARCH_FAILED, search), i.finish(names.NO_MATCH)),
      i.finish(origin),
    ),
    i.store(layout.fuel, i.add(fuel, fuelAt(at))),
    i.finish(names.MATCH),
  ];
  return { name: 'find', parameters: names.FIND_PARAMETERS, locals: names.FIND_LOCALS, body };
}

/** Moves `origin` to the next place that `starts` allows, or to the end. It tests one place, and then 16 at a time. */
function seek(layout: Layout, { viable, preceding }: Starts): Code {
  const tests = [{ table: viable, position: origin as Value }];
  if (preceding) tests.push({ table: preceding, position: i.subtract(origin, 1) });
  const all = (conditions: Code[]): Code => conditions.reduce((a, b) => i.and(a, b));
  const isAllowed = all(tests.map(({ table, position }) => i.loadByte(i.loadByte(position), layout.table(table))));
  const mayBeAllowed = all(tests.map(({ table, position }) => possibleMembers(layout, table, position)));
  return i.loop((done) => [
    i.when(i.atLeast(origin, end), i.set(origin, end), i.branch(done)),
    i.branchIf(isAllowed, done),
    i.set(count, i.or(i.and(mayBeAllowed, ~1), 1 << VECTOR_BYTES)),
    i.increase(origin, i.trailingZeros(count)),
  ]);
}

/** A bit for each of the 16 bytes at `position` that `table` allows. Those beyond ASCII count all or none. */
function possibleMembers(layout: Layout, table: Uint8Array, position: Value): Code {
  const byLowNibble = new Uint8Array(VECTOR_BYTES);
  for (let code = 0; code < 0x80; code++) byLowNibble[code & 0xf] |= table[code] << (code >> 4);
  const bytes = i.loadVector(position);
  const lookUp = (entries: Uint8Array, indexes: Code): Code =>
    i.swizzle(i.loadVector(layout.table(entries)), i.vectorAnd(indexes, i.splat(0xf)));
  const bits = i.vectorAnd(lookUp(byLowNibble, bytes), lookUp(BIT_OF_HIGH_NIBBLE, i.vectorShiftRight(bytes, 4)));
  const inAscii = i.bitmask(i.vectorDiffer(bits, i.splat(0)));
  return table.subarray(0x80, 0x100).includes(1) ? i.or(inAscii, i.bitmask(bytes)) : inAscii;
}
