import test from 'ava';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { BYTECODE_FOLDER, restoreScript } from '../../build/launcher/bundle-loader.js';
import { cleanEnvironment, commandPath, makeTree } from '../support/run.js';

const DIST = path.dirname(commandPath('ug'));

function copyOfBuild() {
  const dist = path.join(makeTree(), 'dist');
  fs.cpSync(DIST, dist, { recursive: true, filter: (source) => path.basename(source) !== 'types' });
  return dist;
}

const run = (dist, ...args) =>
  execFileSync(process.execPath, [path.join(dist, 'ugrep.cjs'), ...args], { env: cleanEnvironment() }).toString();

test('a copy of the build still uses its bytecode', (t) => {
  const dist = copyOfBuild();
  for (const file of fs.readdirSync(path.join(dist, BYTECODE_FOLDER))) {
    t.not(restoreScript(dist, path.basename(file, '.bin')), undefined, file);
  }
});

test('a changed bundle runs, even with its old length and times', (t) => {
  const dist = copyOfBuild();
  const file = path.join(dist, 'part-command.cjs');
  const { atime, mtime } = fs.statSync(file);
  const changed = "console.log('changed');process.exit();";
  fs.writeFileSync(file, changed.padEnd(fs.statSync(file).size));
  fs.utimesSync(file, atime, mtime);
  t.is(run(dist, '--version'), 'changed\n');
});

test('bytecode that is cut short is passed over', (t) => {
  const dist = copyOfBuild();
  fs.truncateSync(path.join(dist, BYTECODE_FOLDER, 'part-command.cjs.bin'), 1000);
  t.is(run(dist, '-c', 'runs, even', import.meta.filename), '2\n');
});
