import test from 'ava';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cleanEnvironment, makeTree, ROOT, testWith } from '../support/run.js';

const installed = makeTree({
  f: 'use --env-file=v.env\n',
  'v.env': 'NODE_OPTIONS=--require=./absent.cjs\n',
  // Tells which bundles ran from bytecode.
  'spy.cjs': `const vm = require('node:vm');
    vm.Script = class extends vm.Script {
      constructor(text, options) {
        super(text, options);
        if (this.cachedDataRejected === false) require('node:fs').writeSync(1, options.filename + '\\n');
      }
    };`,
});
for (const name of ['dist', 'patterns', 'LICENSE']) {
  const filter = (source) => path.basename(source) !== 'types';
  fs.cpSync(path.join(ROOT, name), path.join(installed, name), { recursive: true, filter });
}

function search(caches) {
  const env = cleanEnvironment({ XDG_CACHE_HOME: caches, NODE_PATH: path.join(ROOT, 'node_modules') });
  const args = ['--require', './spy.cjs', 'dist/ugrep.cjs', '-c', 'use', 'f'];
  return execFileSync(process.execPath, args, { cwd: installed, env, encoding: 'utf8' });
}

const caches = makeTree(Object.fromEntries([1, 2, 3, 4, 5].map((age) => [`ugrep-ts/bytecode-old${age}/`])));
const folders = () => fs.readdirSync(path.join(caches, 'ugrep-ts'));
const saved = (bundle) =>
  path.join(
    caches,
    'ugrep-ts',
    folders().find((name) => !name.includes('old')),
    `${bundle}.bin`,
  );

test.serial('a first search has the bytecode saved, and old bytecode removed', async (t) => {
  t.is(search(caches), '1\n');
  while (folders().length > 4) await sleep(50);
  t.regex(search(caches), /bundle-ugrep\.cjs\n[^]*bundle-engine\.cjs\n[^]*1\n$/);
});

test.serial('a search works where no cache can be written', (t) => {
  t.is(search(path.join(installed, 'f', 'cache')), '1\n');
});

testWith('posix').serial('bytecode that others may write is passed over', (t) => {
  fs.chmodSync(saved('bundle-engine.cjs'), 0o666);
  t.notRegex(search(caches), /bundle-engine/);
  fs.chmodSync(saved('bundle-engine.cjs'), 0o600);
  if (process.geteuid() !== 0) return;
  fs.chownSync(saved('bundle-engine.cjs'), 1, 1);
  t.notRegex(search(caches), /bundle-engine/);
});

test.serial('bytecode that is cut short is passed over', (t) => {
  const file = saved('bundle-engine.cjs');
  fs.truncateSync(file, fs.statSync(file).size - 1000);
  t.regex(search(caches), /^1$/m);
});

test.serial('a changed bundle runs, even with its old length and times', (t) => {
  const file = path.join(installed, 'dist', 'bundle-command.cjs');
  const [content, { atime, mtime }] = [fs.readFileSync(file), fs.statSync(file)];
  t.teardown(() => fs.writeFileSync(file, content));
  fs.writeFileSync(file, "console.log('changed');process.exit();".padEnd(content.length));
  fs.utimesSync(file, atime, mtime);
  t.regex(search(caches), /changed\n$/);
});

testWith('posix')('Node takes no argument of rgPath for its own', (t) => {
  const options = { cwd: installed, env: cleanEnvironment(), encoding: 'utf8' };
  const output = execFileSync(path.join(ROOT, 'dist', 'rg.cjs'), ['-e', '--env-file=v.env', 'f'], options);
  t.is(output, 'use --env-file=v.env\n');
});
