import { resolvePlan } from '../../build/options/resolve.js';
import { defaultSettings } from '../../build/options/settings.js';
import { setOption } from '../../build/options/table.js';
import { runSearch } from '../../build/schedule/run.js';

/** `flags` are long options without their dashes, such as `'count context=2'`. */
export function planFor(cwd, pattern, paths, flags = '', settings = {}) {
  const all = { ...defaultSettings(), pattern, paths, ...settings };
  for (const flag of flags.split(' ').filter(Boolean)) {
    const [name, value = true] = flag.split('=');
    setOption(all, name, value);
  }
  return resolvePlan(all, { cwd, environment: {} });
}

/** Runs a search, and gives `take` its output with the warnings and notices in their places. */
export function searchInto(take, plan, hooks = {}) {
  const remark = ({ path, message }) => take(Buffer.from(`[${path}: ${message}]\n`));
  return runSearch(plan, { write: take }, { warn: remark, notify: remark, ...hooks });
}

export async function transcribe(plan, hooks) {
  const chunks = [];
  const result = await searchInto((bytes) => chunks.push(Buffer.from(bytes)), plan, hooks);
  return { ...result, text: Buffer.concat(chunks).toString() };
}

/** A seeded source of whole numbers below a bound. */
export function randomSource(seed) {
  let state = seed;
  return (bound) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
}
