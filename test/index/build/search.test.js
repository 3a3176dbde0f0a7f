// Whatever the tree, its edits and the options, --index must not show in the results.
import test from 'ava';
import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { runInProcess, words } from '../../support/in-process.js';
import { makeTree, run } from '../../support/run.js';
import { seeded } from '../../support/seeded.js';

const WORDS = ['plum', 'Cherry', 'quince', 'café', 'ДЫНЯ', 'fig-tree', 'maſk', '#!/bin/sh'];
const NAMES = ['a.txt', 'b.c', 'c.gz', '.d', 'sub/e.txt', 'sub/f.c', 'sub/deep/g'];
const STORAGES = {
  plain: (text) => Buffer.from(text),
  crlf: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  marked: (text) => Buffer.from(`\ufeff${text}`),
  utf16: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  unmarkedUtf16: (text) => Buffer.from(text, 'utf16le'),
  latin1: (text) => Buffer.from(text, 'latin1'),
  binary: (text) => Buffer.from(`\0\0\0${text}`),
  gzip: (text) => gzipSync(text, { level: 0 }),
  gzipTwice: (text) => gzipSync(gzipSync(text)),
};
const PATTERNS = [
  'plum',
  'Cherry|quince',
  '-i cherry',
  '-i дыня',
  '-i MASK',
  'café',
  'caf\\xe9',
  '-w fig',
  '-x plum',
  'qu[a-z]+ce',
  'plum\\n',
  'plum\\r?\\nquince',
  'p\\0l\\0u',
  '-F fig-tree',
  "--bool 'plum -quince'",
  "--bool --files 'plum Cherry'",
  '-e plum --andnot café',
  '-e plum -N quince',
  '-P (?<=fig-)tree',
  '-Z1 plun',
];
const OPTIONS = [
  '-c',
  '-L',
  '-l',
  '-q',
  '-v',
  '-y',
  '-n -C1',
  '-o',
  '-I',
  '-a',
  '-U',
  '-W',
  '-z',
  '-z',
  '-z --zmax=2',
  '--hidden',
  '-Oc',
  '-M#!',
  '--json',
  '-m1,',
  '--max-files=2',
  '--encoding=LATIN1',
  '--null-data',
];

const text = fc
  .array(fc.tuple(fc.constantFrom(...WORDS), fc.constantFrom(' ', '\n', '')), { maxLength: 4 })
  .map((pieces) => pieces.flat().join(''));
const storage = fc.oneof(fc.constant('plain'), fc.constantFrom(...Object.keys(STORAGES)));
const content = fc.tuple(storage, text).map(([kind, value]) => STORAGES[kind](value));
const name = fc.constantFrom(...NAMES);
const edit = fc.record({ kind: fc.constantFrom('write', 'disguise', 'rename', 'remove'), name, other: name, content });
const round = fc.record({
  indexing: fc.subarray(['-z', '-I', '-.', '-0', '--zmax=2']),
  edits: fc.array(edit, { maxLength: 2 }),
  searches: fc.array(
    fc.tuple(fc.constantFrom('', 'sub'), fc.constantFrom(...PATTERNS), fc.subarray(OPTIONS, { maxLength: 3 })),
    { minLength: 6, maxLength: 6 },
  ),
});

/** Times are always set to this, so that only the time of change gives an edit away. */
const LONG_AGO = 1e9;

function write(file, bytes) {
  fs.writeFileSync(file, bytes);
  fs.utimesSync(file, LONG_AGO, LONG_AGO);
}

function applyEdit(root, { kind, name, other, content }) {
  const file = path.join(root, name);
  if (kind === 'write' || !fs.existsSync(file)) write(file, content);
  else if (kind === 'disguise') write(file, Buffer.alloc(fs.statSync(file).size, 'plum '));
  else if (kind === 'rename') fs.renameSync(file, path.join(root, other));
  else fs.rmSync(file);
}

/** The remarks on a guessed encoding and on what was left out are about files that were read, which a skipped one is not. */
async function resultOf(args, cwd) {
  const { stdout, stderr, status } = await runInProcess('ug', words(`-r -J1 ${args}`), { cwd, encoding: 'latin1' });
  return { stdout, status, stderr: stderr.replace(/.*(--encoding|no match; ).*\n/g, '') };
}

test.serial('indexed and plain searches agree', async (t) => {
  const trees = fc.tuple(fc.array(content, { minLength: NAMES.length, maxLength: NAMES.length }), round, round);
  for (const [contents, ...rounds] of fc.sample(trees, seeded(20))) {
    const root = makeTree({ 'sub/deep/': '' });
    contents.forEach((bytes, i) => write(path.join(root, NAMES[i]), bytes));
    for (const { edits, searches } of rounds) {
      await runInProcess('ugrep-indexer', ['-J1', ...rounds[0].indexing], { cwd: root });
      for (const each of edits) applyEdit(root, each);
      for (const [folder, pattern, options] of searches) {
        const [args, cwd] = [`${options.join(' ')} ${pattern}`, path.join(root, folder)];
        t.deepEqual(
          await resultOf(`--index ${args}`, cwd),
          await resultOf(args, cwd),
          `${rounds[0].indexing}: ${args}`,
        );
      }
    }
  }
});

const FRUIT = {
  'a.txt': 'plum\n',
  'b.txt': 'cherry\n',
  'c.gz': gzipSync('quince\n'),
  'd.bin': '\0plum',
  'sub/e.txt': 'lum plu PLUM\n',
};

// How the tree is indexed, a search, and how many files it skips and searches in vain.
const SAVINGS = [
  ['', 'cherry', 4, 0],
  ['', '-w lum', 2, 2],
  ['', '-c cherry', 4, 0],
  ['', '-a cherry', 4, 0],
  ['', 'cherry sub', 1, 0],
  ['', '-v cherry', 0, 0],
  ['', 'ch', 0, 0],
  ['', '-z cherry', 0, 0],
  ['-z', '-z cherry', 4, 0],
  ['-z', 'cherry', 3, 0],
  ['-I', 'cherry', 2, 0],
  ['-I', '-I cherry', 4, 0],
];

for (const [indexing, search, skipped, falseHits] of SAVINGS) {
  test.serial(`after ugrep-indexer ${indexing}, ug ${search} skips ${skipped}`, async (t) => {
    const cwd = makeTree(FRUIT);
    await runInProcess('ugrep-indexer', words(`-9 ${indexing}`), { cwd });
    const { stdout } = await runInProcess('ug', words(`--index --stats ${search}`), { cwd });
    t.regex(stdout, new RegExp(`skipped ${skipped} files? and gave ${falseHits} false`));
  });
}

test.serial('threads share the indexing and the search', (t) => {
  const cwd = makeTree(Object.fromEntries(Array.from({ length: 1200 }, (_, n) => [`${n % 7}/${n}`, `item-${n}.\n`])));
  t.regex(run('ugrep-indexer', ['-J3', '-9'], { cwd }).stdout, /Indexed 1200 files/);
  const { stdout } = run('ug', ['--index', '-J3', '--stats', '-F', 'item-1199.'], { cwd });
  t.regex(stdout, /^2.1199:item-1199\.\n[^]*3 threads[^]*skipped 119\d files/);
});
