import test from 'ava';
import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { Revision } from '../../build/replace/revision.js';
import { diffOf as piecesOf } from '../../build/replace/unified-diff.js';
import { cleanEnvironment, makeTree, testWith } from '../support/run.js';
import { seeded } from '../support/seeded.js';

/** `pieces` are kept text, or pairs of old and new text. */
function revisionOf(pieces) {
  const oldTextOf = (piece) => (Array.isArray(piece) ? piece[0] : piece);
  const revision = new Revision(Buffer.from(pieces.map(oldTextOf).join('')));
  let at = 0;
  for (const piece of pieces) {
    const end = at + oldTextOf(piece).length;
    if (Array.isArray(piece)) revision.replace(at, end, Buffer.from(piece[1]));
    at = end;
  }
  return revision;
}

const diffOf = (name, revision) => Array.from(piecesOf(name, revision), String).join('');

for (const [title, pieces, expected] of [
  [
    'three lines of context',
    ['1\n2\n3\n4\n', ['a', 'b'], '!\n5\n6\n7\n8\n'],
    '@@ -2,7 +2,7 @@| 2| 3| 4|-a!|+b!| 5| 6| 7',
  ],
  ['two edits in a line', [['a', 'b'], ' ', ['a', 'b'], '\n'], '@@ -1 +1 @@|-a a|+b b'],
  ['joined lines', ['a', ['\n', ' '], 'b\nc\n'], '@@ -1,3 +1,2 @@|-a|-b|+a b| c'],
  ['a removed line', ['a\n', ['b\n', ''], 'c\n'], '@@ -1,3 +1,2 @@| a|-b| c'],
  ['an emptied file', [['a\n', '']], '@@ -1 +0,0 @@|-a'],
  ['a lost last newline', ['a', ['\n', '']], '@@ -1 +1 @@|-a|+a|\\ No newline at end of file'],
  [
    'far edits',
    [['a', 'b\nb'], '\n'.repeat(8), ['a', 'b'], '\n'],
    '@@ -1,4 +1,5 @@|-a|+b|+b| | | |@@ -6,4 +7,4 @@| | | |-a|+b',
  ],
]) {
  test(`a diff of ${title}`, (t) => {
    t.is(diffOf('f', revisionOf(pieces)), `--- a/f\n+++ b/f\n${expected.replaceAll('|', '\n')}\n`);
  });
}

testWith('git')('git applies the diff of any edits', (t) => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '\n', '\n', '\r\n', '\n\n\n\n'), maxLength: 4 });
  const samples = fc.sample(fc.array(fc.oneof(text, fc.tuple(text, text)), { maxLength: 8 }), seeded(500));
  const revisions = samples.map(revisionOf).filter(({ before, after }) => before.length > 0 && !before.equals(after));
  const cwd = makeTree(Object.fromEntries(revisions.map(({ before }, index) => [index, before])));
  const input = revisions.map((revision, index) => diffOf(index, revision)).join('');
  execFileSync('git', ['-c', 'core.autocrlf=false', 'apply', '--whitespace=nowarn'], {
    cwd,
    input,
    env: cleanEnvironment(),
  });
  for (const [index, { after }] of revisions.entries()) {
    t.is(fs.readFileSync(path.join(cwd, `${index}`), 'utf8'), after.toString());
  }
});
