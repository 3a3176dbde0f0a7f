import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { literal } from '../../build/pattern/tree.js';
import { regexOf } from '../support/naive-matcher.js';
import { naiveSearch } from '../support/naive-search.js';
import { regex, text } from '../support/random-regex.js';
import { compileRegex, createSearch } from '../support/search.js';
import { seeded } from '../support/seeded.js';

const orUnset = (unset, arbitrary) => fc.oneof({ weight: 2, arbitrary: fc.constant(unset) }, arbitrary);
const limits = {
  invert: fc.boolean(),
  before: fc.nat(3),
  after: fc.nat(3),
  unit: fc.constantFrom('lines', 'matches'),
  minCount: orUnset(0, fc.nat(4)),
  maxCount: orUnset(Infinity, fc.nat(5)),
};
const range = { firstLine: orUnset(1, fc.integer({ min: 1, max: 8 })), lastLine: orUnset(Infinity, fc.nat(12)) };
const chunkSizes = fc.tuple(fc.constant(1), fc.integer({ min: 2, max: 40 }), fc.constant(1000));

async function agreesWithNaive(pattern, select, bytes, sizes) {
  // The options refuse such bounds.
  fc.pre(select.minCount <= select.maxCount);
  const expected = naiveSearch(pattern, bytes, select);
  const compile = (kernel) => compileRegex(pattern, kernel);
  const [search, count, exists] = await Promise.all(
    ['lines', 'count', 'existence'].map((demand) => createSearch(compile, select, demand)),
  );
  for (const size of sizes) {
    assert.deepEqual(search(bytes, size), expected);
    assert.equal(count(bytes, size).count, expected.count);
    assert.equal(exists(bytes, size).count, Math.min(1, expected.count));
  }
}

test('lines, context and counts are the naive ones, however the input is cut', async (t) => {
  const select = fc.record({ ...limits, ...range });
  const property = fc.asyncProperty(regex(false), select, text(200), chunkSizes, agreesWithNaive);
  await t.notThrowsAsync(fc.assert(property, seeded(100)));
});

test('so they are when matches span lines', async (t) => {
  const property = fc.asyncProperty(regex(true), fc.record(limits), text(200), chunkSizes, agreesWithNaive);
  await t.notThrowsAsync(fc.assert(property, seeded(100)));
});

const shown = ({ events }) => events.map((line) => (line === '--' ? line : line.number + (line.selected ? ':' : '-')));

for (const [select, pattern, input, expected] of [
  [{ stopsAtNonmatch: true }, 'b', 'a b b c b', '2: 3:'],
  [{ stopsAtNonmatch: true, before: 1, after: 3 }, 'b', 'a b c b d', '1- 2: 3-'],
  [{ stopsAtNonmatch: true, invert: true }, 'b', 'b a c b d', '2: 3:'],
  [{ selectsInTrailingContext: true, maxCount: 1, after: 3 }, 'b', 'b a b a b', '1: 2- 3: 4-'],
  [{ selectsInTrailingContext: true, maxCount: 1, after: 2, invert: true }, 'b', 'a b a a', '1: 2- 3:'],
  [{ selectsInTrailingContext: true, maxCount: 1, before: Infinity, after: Infinity }, 'b', 'a b b', '1- 2: 3-'],
  [{ terminatorEndsMatch: true }, 'b\n', 'a b c b b', '2: -- 4: 5:'],
  [{ terminatorEndsMatch: true, invert: true }, 'b\nb', 'b bb b c', '3: 4:'],
]) {
  test(`${JSON.stringify(pattern)} in "${input}" under ${Object.keys(select).join(', ')}`, async (t) => {
    const rules = { spansLines: pattern.includes('\n') };
    const search = await createSearch((kernel) => compileRegex(regexOf([literal(pattern)], rules), kernel), select);
    const bytes = Buffer.from(`${input} `.replaceAll(' ', '\n'));
    for (const chunkSize of [1, 100]) t.is(shown(search(bytes, chunkSize)).join(' '), expected);
  });
}
