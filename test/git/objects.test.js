// The reader of git's objects, on each way of storing them.
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../build/base/errors.js';
import { ObjectStore } from '../../build/git/object-store.js';
import { testWith } from '../support/run.js';
import { commit, git, makeRepository, ug } from './support.js';

const test = testWith('git');

/** Lines that hardly shrink, of which each version changes a few. */
function version(number, lines = 3000) {
  const lineAt = (_, at) => `${Math.sin(at % 97 === number ? -at : at).toString(36)}\n`;
  return Array.from({ length: lines }, lineAt).join('');
}

/** The dates go into a pack, and so decide where the bytes lie that a test damages. */
const DATES = { GIT_AUTHOR_DATE: '2020-06-01T00:00:00Z', GIT_COMMITTER_DATE: '2020-06-01T00:00:00Z' };

function makeHistory(options) {
  const root = makeRepository({ a: version(0), empty: '' }, options, DATES);
  for (let number = 1; number < 6; number++) commit(root, { a: version(number), b: version(number, 200) }, DATES);
  const ids = [0, 1, 2, 3, 4, 5].map((number) => git(root, `rev-parse HEAD~${5 - number}:a`).trim());
  return { root, ids, objects: path.join(root, '.git/objects') };
}

for (const [title, command, options] of [
  ['loose', 'status'],
  ['deltas by distance', 'repack -adq'],
  ['deltas by id', '-c repack.useDeltaBaseOffset=false repack -adq'],
  ['an index of version 1', '-c pack.indexVersion=1 repack -adq'],
  ['no compression', '-c pack.compression=0 repack -adqF'],
  ['SHA-256', 'repack -adq', ['--object-format=sha256']],
]) {
  test(`objects are read whole: ${title}`, (t) => {
    const { root, ids, objects } = makeHistory(options);
    // The store has to notice the new packs.
    const store = new ObjectStore([objects]);
    git(root, command);
    ids.forEach((id, number) => t.true(store.read(id).bytes.toString() === version(number)));
    store.close();
    t.is(ug(root, ['--rev=HEAD', '-c', '']).stdout, 'HEAD:a:3000\nHEAD:b:200\nHEAD:empty:0\n');
  });
}

test('offsets of eight bytes', (t) => {
  const { root, ids, objects } = makeHistory();
  git(root, 'repack -adq');
  const pack = fs.readdirSync(`${objects}/pack`).find((name) => name.endsWith('.pack'));
  fs.rmSync(`${objects}/pack/${pack.replace(/pack$/, 'idx')}`);
  git(`${objects}/pack`, ['index-pack', '--index-version=2,64', pack]);
  t.true(new ObjectStore([objects]).read(ids[2]).bytes.toString() === version(2));
});

test('a large file is searched as a stream, loose or packed', (t) => {
  const root = makeRepository({ large: `first\n${`${'-'.repeat(99)}\n`.repeat(340_000)}last\n` });
  const expected = { stdout: 'HEAD:large:1:first\nHEAD:large:340002:last\n', stderr: '', status: 0 };
  t.deepEqual(ug(root, '--rev=HEAD -n st'), expected);
  git(root, 'repack -adq');
  t.deepEqual(ug(root, '--rev=HEAD -n st'), expected);
  t.is(ug(root, '--rev=HEAD -l st').stdout, 'HEAD:large\n');
});

test('a damaged pack gives the right bytes or an error', (t) => {
  const { root, ids, objects } = makeHistory();
  git(root, 'repack -adq');
  const pack = `${objects}/pack/${fs.readdirSync(`${objects}/pack`).find((name) => name.endsWith('.pack'))}`;
  const whole = fs.readFileSync(pack);
  const versions = ids.map((_, number) => version(number));
  fs.chmodSync(pack, 0o644);
  let errors = 0;
  for (let at = 12; at < whole.length; at += at < 2000 || at > whole.length - 3000 ? 37 : 1009) {
    fs.writeFileSync(pack, at % 5 === 0 ? whole.subarray(0, at) : whole.with(at, whole[at] ^ (1 << (at % 8))));
    const store = new ObjectStore([objects]);
    for (const [number, id] of ids.entries()) {
      try {
        t.true(store.read(id).bytes.toString() === versions[number]);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        errors++;
      }
    }
    store.close();
  }
  t.true(errors > 0);
});
