// Random histories and work trees give the same files and lines as git does.
import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { testWith } from '../support/run.js';
import { seeded } from '../support/seeded.js';
import { commit, git, makeRepository, ug, writeFiles } from './support.js';

const FOLDERS = ['', 'd/', 'd/e/', 'd.d/', '.h/', 'é \udcfe/'];
const NAMES = ['a', 'd-', 'd0', '.b', 'x.log', '-r', ':*', 'q"\\', 'new\nline', '\udcff', '中'];
const FILES = FOLDERS.flatMap((folder) => NAMES.map((name) => folder + name));

const text = fc.array(fc.constantFrom('hit\n', 'miss\n', 'a hit é\n', 'filler line\n'.repeat(9)), { maxLength: 4 });
const content = fc.option(text.map((lines) => `start\n${lines.join('')}`));
const edits = fc.dictionary(fc.constantFrom(...FILES), content, { maxKeys: 25, size: 'max' });
const repository = fc.record({
  commits: fc.tuple(edits, edits),
  staged: edits,
  unstaged: edits,
  upkeep: fc.subarray(['repack -adq', 'update-index --index-version 4', 'update-index --split-index']),
  folder: fc.constantFrom('', 'd'),
  operands: fc.constantFrom([], [], ['d.d', 'e']),
  threads: fc.constantFrom('-J1', '-J2'),
});

const sorted = (items) => [...new Set(items)].filter(Boolean).sort();
/** Each match as `name NUL number:line`. */
const matchesIn = (output) =>
  sorted(output.match(/[^\0]+\0\d+[:\0].*\n/g)?.map((match) => match.replace(/(?<=\0\d+)\0/, ':')));

// Other systems forbid some of the names.
testWith('git', 'linux')('random repositories give the same files and lines as git', (t) => {
  const property = fc.property(repository, ({ commits, staged, unstaged, upkeep, folder, operands, threads }) => {
    const kept = ['d.d/k', 'e/k', 'd/d.d/k', 'd/e/k'].map((file) => [file, 'start\n']);
    const root = makeRepository({ ...Object.fromEntries(kept), ...commits[0] });
    commit(root, { ...commits[1], '.gitignore': '# start\n*.log\n' });
    writeFiles(root, staged);
    git(root, 'add -A');
    for (const command of upkeep) git(root, command);
    writeFiles(root, unstaged);
    const cwd = path.join(root, folder);
    const ours = (...args) => {
      const { stdout, stderr } = ug(cwd, [threads, '--null', ...args, ...operands]);
      t.is(stderr, '');
      return stdout;
    };
    const theirs = (command) => git(cwd, [...command.split(' '), '--', ...operands]);
    t.deepEqual(matchesIn(ours('--tracked', '-n', 'hit')), matchesIn(theirs('grep -zn hit')));
    t.deepEqual(matchesIn(ours('--rev=HEAD~', '-n', 'hit')), matchesIn(theirs('grep -zn hit HEAD~')));
    const changed = sorted(ours('--changed=HEAD~', '-l', 'start').split('\0'));
    const differing = theirs('diff -z --name-only --relative --no-renames --diff-filter=d HEAD~');
    t.deepEqual(changed, sorted((differing + theirs('ls-files -zo --exclude-standard')).split('\0')));
    fs.rmSync(root, { recursive: true });
  });
  fc.assert(property, seeded(12));
});
