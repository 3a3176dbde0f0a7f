// A search without a watcher, on file systems that differ from Linux's. Each test stands in for a part of `node:fs`.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { makeTree, native, run, testWith } from '../../support/run.js';

const FRUIT = { 'a/index.js': 'plum\n', 'b/index.js': 'lime\n', 'b/deep/c': 'fig\n' };

/** Returns a function that runs a command in a new tree, after `prelude` has changed `fs`. */
function commandsWith(prelude) {
  const cwd = makeTree(FRUIT);
  const preload = path.join(makeTree({ 'fs.cjs': `const fs = require('fs');\n${prelude}` }), 'fs.cjs');
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
  return Object.assign((command, ...args) => run(command, args, { cwd, env }), { cwd });
}

const changingStats = (change) => `
  const { statSync } = fs;
  fs.statSync = (...args) => { const stats = statSync(...args); if (stats) { ${change} } return stats; };`;

const LOGGING_LISTINGS = `
  const { readdirSync } = fs;
  fs.readdirSync = (folder, options) => {
    if (options?.withFileTypes) fs.writeSync(2, folder + '\\n');
    return readdirSync(folder, options);
  };`;

testWith('linux')('only the folders that have changed are listed', (t) => {
  const command = commandsWith(LOGGING_LISTINGS);
  command('ugrep-indexer');
  t.like(command('ug', '--index', 'fig', 'a', 'b'), { stdout: 'b/deep/c:fig\n', stderr: '' });
  fs.renameSync(path.join(command.cwd, 'b/deep/c'), path.join(command.cwd, 'b/deep/d'));
  const { stdout, stderr } = command('ug', '--index', 'fig', 'a', 'b');
  t.is(stdout, 'b/deep/d:fig\n');
  t.regex(stderr, /^.*b\/deep\/\n$/);
});

test('a new file is found where it does not change the times of its folder', (t) => {
  const command = commandsWith(changingStats('if (stats.isDirectory()) stats.mtimeMs = stats.ctimeMs = 1;'));
  command('ugrep-indexer');
  fs.writeFileSync(path.join(command.cwd, 'a/new'), 'quince\n');
  t.is(command('ug', '--index', 'quince').stdout, native('a/new:quince\n'));
});

test('damaged listings cost no match', (t) => {
  const command = commandsWith('');
  command('ugrep-indexer');
  const listings = path.join(command.cwd, '.ugrep-index/listings');
  fs.writeFileSync(listings, fs.readFileSync(listings).fill(7, 20, 22));
  t.like(command('ug', '--index', 'fig'), { stdout: native('b/deep/c:fig\n'), stderr: '' });
});

for (const inode of ['0', '2 ** 60']) {
  test(`files with the inode ${inode}, no device, and the same name, size and times are told apart`, (t) => {
    const alike = `if (String(args[0]).endsWith('.js')) Object.assign(stats, { ino: ${inode}, mtimeMs: 1, ctimeMs: 1 });`;
    const command = commandsWith(changingStats(`stats.dev = 0; ${alike}`));
    t.regex(command('ugrep-indexer').stdout, /Indexed 3 files/);
    t.regex(command('ug', '--index', '--stats', 'plum').stdout, /^a.index.js:plum\n[^]*skipped 2 files/);
    t.regex(command('ug', '--index', '--stats', 'lime', 'b').stdout, /^b.index.js:lime\n[^]*skipped 1 file/);
  });
}

test('an index is updated where nothing open can be renamed or replaced, once a search has let go of it', (t) => {
  const command = commandsWith(`
    const { openSync, closeSync, renameSync } = fs;
    const { resolve } = require('path');
    const open = new Map();
    let refusals = 3;
    fs.openSync = (file, ...rest) => { const id = openSync(file, ...rest); open.set(id, resolve(String(file))); return id; };
    fs.closeSync = (id) => { open.delete(id); closeSync(id); };
    fs.renameSync = (...files) => {
      if (refusals-- > 0 || files.some((file) => [...open.values()].includes(resolve(file))))
        throw Object.assign(new Error('EPERM'), { code: 'EPERM' });
      renameSync(...files);
    };`);
  command('ugrep-indexer');
  fs.writeFileSync(path.join(command.cwd, 'new'), 'quince\n');
  t.like(command('ugrep-indexer', '-q'), { status: 0, stderr: '' });
  t.is(command('ugrep-indexer', '-c').status, 0);
});
