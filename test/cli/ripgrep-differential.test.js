// Random command lines, compared with ripgrep 15.
import ava from 'ava';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { lineSearch, multilineSearch, treeSearch } from '../support/random-ripgrep.js';
import { REAL_RIPGREP, runBoth } from '../support/ripgrep.js';
import { seeded } from '../support/seeded.js';

const test = REAL_RIPGREP
  ? ava.serial
  : (title, body) => ava.skip(`${title} (skipped: UGREP_TEST_RG must name ripgrep 15)`, body);

async function agrees(search) {
  const { ours, real } = await runBoth(search);
  assert.deepEqual(ours, real);
}

for (const [title, searches, runs] of [
  ['patterns and output flags', lineSearch, 200],
  ['matches that span lines', multilineSearch, 100],
  ['trees of ignore files', treeSearch, 100],
]) {
  test(`${title} give what ripgrep gives`, async (t) => {
    await t.notThrowsAsync(
      fc.assert(fc.asyncProperty(searches, agrees), { ...seeded(runs), includeErrorInReport: true }),
    );
  });
}
