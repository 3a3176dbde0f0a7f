// Tries every way to get the package, each in a new temporary folder, and runs a search with the result.
// It takes the last commit, not the working tree, and needs git and the npm registry.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';

const CHECKOUT = fileURLToPath(new URL('..', import.meta.url));
const { name, bin } = JSON.parse(fs.readFileSync(path.join(CHECKOUT, 'package.json'), 'utf8'));
const SHIPPED =
  /^(dist\/[^/]+\.(cjs|wasm|1)|dist\/licenses\.txt|dist\/types\/.+|patterns\/.+|\.ugrep\.example|package\.json|README\.md|LICENSE)$/;

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'ugrep-install-')));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

/** Under `npm run`, npm's variables would point each inner npm back at the checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^npm_(?!config_(registry|cache|userconfig)$)/.test(key)),
);

function run(cwd, command, ...args) {
  return execFileSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: 600_000,
  });
}

function newFolder(files = {}) {
  const folder = fs.mkdtempSync(path.join(scratch, 'folder-'));
  for (const [file, content] of Object.entries(files)) fs.writeFileSync(path.join(folder, file), content);
  return folder;
}

function freshClone() {
  const clone = newFolder();
  run(scratch, 'git', 'clone', '--quiet', CHECKOUT, clone);
  return clone;
}

function pack() {
  const [{ filename, files }] = JSON.parse(run(freshClone(), 'npm', 'pack', '--json', '--pack-destination', scratch));
  const unexpected = files.map((file) => file.path).filter((file) => !SHIPPED.test(file));
  assert.deepEqual(unexpected, [], 'the package holds files that do not run');
  return path.join(scratch, filename);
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
  tryCommands(path.join(project, 'node_modules', '.bin'));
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

function step(title, body) {
  const result = body();
  console.log(`ok: ${title}`);
  return result;
}

const file = step('npm pack', pack);
const url = `git+${pathToFileURL(freshClone())}`;
step('npm install FILE', () => installLocally(file));
step('npm install -g FILE', () => installGlobally(file));
step('npm install GIT-URL', () => installLocally(url));
step('npm install -g GIT-URL', () => installGlobally(url));
step('npm start in a fresh clone', () => {
  assert.match(run(freshClone(), 'npm', 'start', '--', '-r', 'class SearchError', 'src/'), /^src\/base\/errors.ts:/m);
});
step('npm test in a fresh clone', () => run(freshClone(), 'npm', 'test', '--', 'test/base'));
