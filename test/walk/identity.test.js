// The output file and loops of links are recognised by the numbers of files, which not every system gives truly.
import test from 'ava';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { cleanEnvironment, commandPath, makeTree, native, run, testWith } from '../support/run.js';

/** A script that changes what `stat` gives, with no /proc. It says on standard error when `counted` gets a `stat`. */
function standIn(change) {
  const source = `const fs = require('node:fs');
    const { native } = fs.realpathSync;
    fs.realpathSync.native = (file, ...rest) => native(String(file).startsWith('/proc/') ? 'absent' : file, ...rest);
    for (const call of ['statSync', 'lstatSync', 'fstatSync']) {
      const real = fs[call];
      fs[call] = (file, options) => {
        if (String(file).endsWith('counted')) fs.writeSync(2, 'stat');
        const stats = real(file, options);
        const number = options?.bigint ? BigInt : Number;
        if (stats) { ${change} }
        return stats;
      };
    }`;
  return path.join(makeTree({ 'stand-in.cjs': source }), 'stand-in.cjs');
}

/** Appends the search's output to the file `out`, and returns that and the messages. */
function searchInto(cwd, args, script, beforehand = () => {}) {
  const output = fs.openSync(path.join(cwd, 'out'), 'a+');
  beforehand();
  const options = { cwd, env: cleanEnvironment(), stdio: ['ignore', output, 'pipe'], encoding: 'utf8' };
  const { stderr } = spawnSync(process.execPath, ['--require', script, commandPath('ugrep'), ...args], options);
  const written = Buffer.alloc(1024);
  const length = fs.readSync(output, written, 0, written.length, 0);
  fs.closeSync(output);
  return written.toString('utf8', 0, length) + stderr;
}

for (const [title, change] of [
  ['true numbers', ''],
  ['numbers past 2^53', 'stats.ino += number(2 ** 62)'],
  ['no device from stat', "if (call !== 'fstatSync') stats.dev = number(0)"],
]) {
  test(`the output file is left out under every name, with ${title}`, (t) => {
    const root = makeTree({ in: 'x\n', out: 'x before\n' });
    fs.linkSync(path.join(root, 'out'), path.join(root, 'twin'));
    t.is(searchInto(root, ['-r', 'x', '.', 'out'], standIn(change)), 'x before\nin:x\n');
  });
}

testWith('posix')('an output file whose name is not known costs no stat for a file without a match', (t) => {
  // The first files of a search are measured.
  const first = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`a${at}`, '']));
  const root = makeTree({ ...first, counted: 'y\n', in: 'x\n' });
  t.is(searchInto(root, ['-r', 'x'], standIn('')), 'in:x\n');
  fs.rmSync(path.join(root, 'out'));
  t.is(
    searchInto(root, ['-r', 'x'], standIn(''), () => fs.rmSync(path.join(root, 'out'))),
    'in:x\n',
  );
});

for (const inode of ['0', '2 ** 60']) {
  testWith('symlinks')(`folders that all have the number ${inode} are told apart, and a loop is cut`, (t) => {
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(standIn(`stats.ino = number(${inode})`))}` };
    const files = { 'a/b/f': 'x\n', 'a/up': { link: '..' } };
    t.is(run('ugrep', ['-Rl', 'x'], { files, env }).stdout, native('a/b/f\n'));
  });
}
