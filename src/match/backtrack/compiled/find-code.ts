// Generates `find`, which does the work of `Backtracker.findMatch`: it seeks a place where a match can start, runs the
// steps there, and moves on if they fail.
import type { Program } from '../program.js';
import type { Starts } from '../starts.js';
import { consumeAll, type Generators } from './consuming-code.js';
import * as names from './conventions.js';
import { at, bestEnd, end, from, fuel, limit, origin, requiredEnd, resumeAt } from './conventions.js';
import * as i from './instructions.js';
import type { Code, Value } from './instructions.js';
import type { Definition } from './module.js';
import { seek } from './seek-code.js';
import { stepCode } from './step-code.js';

/** Each byte that the search moves on earns this much fuel, so a search that is linear does not run out. */
const FUEL_PER_BYTE = 64;
/** Fuel is counted from the position, in 32 bits that may wrap around. */
const fuelAt = (position: Value): Code => i.multiply(position, FUEL_PER_BYTE);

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
    starts.anchored ? [] : i.when(i.isZero(requiredEnd), seek(generators, program, starts)),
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
