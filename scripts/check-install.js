// Tries every way to get the package, each in a new temporary folder, and runs a search with the result.
// It takes the last commit, not the working tree, and needs git and the npm registry.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { CHECKOUT, freshClone, newFolder, pack, run, scratch, step } from './scratch.js';

const { name, bin } = JSON.parse(fs.readFileSync(path.join(CHECKOUT, 'package.json'), 'utf8'));
const SHIPPED =
  /^(dist\/[^/]+\.(cjs|wasm|1)|dist\/licenses\.txt|dist\/(types|cmaps)\/.+|(patterns|docs)\/.+|\.ugrep\.example|package\.json|(README|CHANGELOG)\.md|LICENSE)$/;

const MAX_INSTALLED_BYTES = 17e6;
/** How programs and libraries for Linux, Windows and macOS start. */
const NATIVE_START = /^(7f454c46|4d5a|cffaedfe|cafebabe)/;

function checkedPack() {
  const { tarball, files } = pack();
  const unexpected = files.filter((file) => !SHIPPED.test(file));
  assert.deepEqual(unexpected, [], 'the package holds files that do not run');
  return tarball;
}

/** Counts whole blocks, as `du` does, where they are more than the content. */
function checkInstalled(modules) {
  const paths = fs.readdirSync(modules, { recursive: true }).map((entry) => path.join(modules, entry));
  const entries = paths.map((file) => ({ file, stats: fs.lstatSync(file) }));
  const bytes = entries.reduce((sum, { stats }) => sum + Math.max(stats.size, 512 * (stats.blocks ?? 0)), 0);
  assert.ok(bytes <= MAX_INSTALLED_BYTES, `the install takes ${bytes} bytes`);
  const isNative = (file) =>
    /\.(node|bare|so|dll|dylib|exe)$|binding\.gyp$/.test(file) ||
    NATIVE_START.test(fs.readFileSync(file).toString('hex', 0, 4));
  const native = entries.filter(({ file, stats }) => stats.isFile() && isNative(file)).map(({ file }) => file);
  assert.deepEqual(native, [], 'the install holds native files');
}

/** Together these searches load the kernel, a lazily loaded part, dependencies and the shipped patterns. */
function tryCommands(folder) {
  const tree = newFolder({
    '.gitignore': 'ignored.c\n',
    'a.c': '// TODO: plain\n',
    'b.c.gz': gzipSync('TODO: packed\n'),
    'ignored.c': 'TODO\n',
  });
  const ug = (...args) => run(tree, path.join(folder, 'ug'), '--no-config', ...args);
  assert.equal(ug('-rnz', '--ignore-files', 'TODO'), 'a.c:1:// TODO: plain\nb.c.gz:1:TODO: packed\n');
  assert.equal(ug('-c', '--encoding=KOI8-R', '-f', 'c/comments', 'a.c'), '1\n');
  for (const command of Object.keys(bin)) assert.match(run(tree, path.join(folder, command), '--version'), /\d+\.\d+/);
}

function installLocally(source) {
  const project = newFolder({ 'package.json': '{}' });
  run(project, 'npm', 'install', source);
  checkInstalled(path.join(project, 'node_modules'));
  tryCommands(path.join(project, 'node_modules', '.bin'));
  assert.equal(run(project, 'npx', '--no', '--', name, '-lm1', name, 'package.json'), 'package.json\n');
  const rgPath = run(project, process.execPath, '--print', `require('${name}').rgPath`).trim();
  assert.equal(run(project, rgPath, '-l', name, 'package.json'), 'package.json\n');
  // The library searches in a worker thread, so this checks that the worker's script was installed.
  const script = `import { search } from '${name}';
    for await (const hit of search('${name}', { paths: ['package.json'], maxCount: 1 })) console.log(hit.path);`;
  assert.equal(run(project, process.execPath, '--input-type=module', '--eval', script), 'package.json\n');
}

function installGlobally(source) {
  const prefix = newFolder();
  run(scratch, 'npm', 'install', '--global', '--prefix', prefix, source);
  tryCommands(path.join(prefix, 'bin'));
}

const file = step('npm pack', checkedPack);
const url = `git+${pathToFileURL(freshClone())}`;
step('npm install FILE', () => installLocally(file));
step('npm install -g FILE', () => installGlobally(file));
step('npm install GIT-URL', () => installLocally(url));
step('npm install -g GIT-URL', () => installGlobally(url));
step('npm start in a fresh clone', () => {
  assert.match(run(freshClone(), 'npm', 'start', '--', '-r', 'class SearchError', 'src/'), /^src\/base\/errors.ts:/m);
});
step('npm test in a fresh clone', () => run(freshClone(), 'npm', 'test', '--', 'test/base'));
