// Bundles a program with each bundler, deletes `node_modules`, and runs the bundles. It also searches under the fake timers
// of two test runners. It takes the last commit, or a tarball that is named as its argument, and needs the npm registry.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { CHECKOUT, newFolder, pack, run, step } from './scratch.js';

const TOOLS = ['esbuild@0.28', 'rolldown@1', 'webpack@5', 'webpack-cli@7', 'jest@30', 'vitest@3'];

/** Together these calls need every worker, the kernel, lazily loaded parts, dependencies and the shipped patterns. */
const PROGRAM = `
  async function print(results) {
    const names = [];
    for await (const result of results) names.push(result.path ?? result);
    console.log(names.join());
  }
  async function main() {
    await print(ugrep.search(/(?<=a )fig/, { ignoreFiles: true, jobs: 2 }));
    await print(ugrep.search('.', { paths: '*.{zip,zst,bz2,tar}', decompress: true, maxFiles: 1, maxCount: 1 }));
    for (const paths of ['text.zst', 'text.bz2', 'gnu.tar', 'text.docx', 'text.pdf', 'extras.xls']) {
      for await (const hit of ugrep.search('[a-z]', { paths, decompress: true, documents: true, maxTotal: 1 })) {
        console.log(hit.path, !hit.binary);
      }
    }
    await print(ugrep.search('ягода', { paths: 'koi8', encoding: 'KOI8-R' }));
    await print(ugrep.search('ягода', { paths: 'koi8', onWarning: console.log }));
    await print(ugrep.search([], { file: 'c/comments', fileType: 'c' }));
    await print(ugrep.replace('fig', ({ text }) => text + 's', { paths: 'a.c', write: true }));
    console.log((await ugrep.buildIndex({ jobs: 2 })).indexed > 0);
    const searcher = ugrep.createSearcher({ watch: '.' });
    await searcher.ready();
    await print(searcher.searchFiles('figs'));
    searcher.close();
    const child = ugrep.spawnRg(['-c', 'figs', 'a.c']);
    child.stdout.on('data', (bytes) => console.log(String(bytes).trim()));
    child.on('close', (status) => console.log('status', status));
  }
  main();`;

const FIXTURES = {
  archives: ['deflate.zip', 'text.zst', 'text.bz2', 'gnu.tar'],
  documents: ['text.docx', 'text.pdf', 'extras.xls'],
};

function newTree() {
  const fixtures = Object.entries(FIXTURES).flatMap(([folder, names]) =>
    names.map((name) => [name, fs.readFileSync(path.join(CHECKOUT, 'fixtures', folder, name))]),
  );
  return newFolder({
    ...Object.fromEntries(fixtures),
    '.gitignore': 'ignored\n',
    ignored: 'a fig\n',
    'a.c': '// a fig\n',
    koi8: Buffer.from('d1c7cfc4c120cec120d3d4cfccc50a'.repeat(20), 'hex'),
    // Large enough for a worker to start.
    large: 'plum\n'.repeat(2e6),
  });
}

/** Each gives the command line for an entry, a format and an output file. */
const BUNDLERS = {
  esbuild: (entry, format, out) => [entry, '--bundle', '--platform=node', `--format=${format}`, `--outfile=${out}`],
  rolldown: (entry, format, out) => [entry, '--platform=node', `--format=${format}`, '--minify', `--file=${out}`],
  webpack: (entry, format, out) => [
    ...[entry, '--mode=production', '--target=node20', '--fail-on-warnings'],
    ...[`--output-path=${path.dirname(out)}`, `--output-filename=${path.basename(out)}`],
    ...(format === 'esm' ? ['--output-module'] : []),
  ],
};

const timerTest = (mocker) => `
  ${mocker}.useFakeTimers();
  test('searches end', async () => {
    const { createSearcher } = await load();
    const searcher = createSearcher({ watch: 'tree' });
    await searcher.ready();
    for await (const hit of searcher.search('x', { input: 'x\\n'.repeat(1e6) })) break;
    const paths = [];
    for await (const path of searcher.searchFiles(/fig/, { cwd: 'tree', files: [{ path: 'b', content: Buffer.from('fig') }], paths: '.' })) paths.push(path);
    await expect(searcher.search('a', { cwd: 'gone' }).next()).rejects.toThrow('there is no folder gone');
    const status = await new Promise((resolve) => searcher.spawnRg(['fig'], { cwd: 'tree' }).on('close', resolve));
    searcher.close();
    expect(status).toBe(0);
    expect(paths).toStrictEqual(['a', 'b']);
  }, 60_000);`;

const tarball = process.argv[2] ? path.resolve(process.argv[2]) : step('npm pack', pack).tarball;
const project = newFolder({
  'package.json': '{}',
  'import.mjs': `import * as ugrep from 'ugrep-ts';${PROGRAM}`,
  'require.cjs': `const ugrep = require('ugrep-ts');${PROGRAM}`,
  'jest.test.js': `const load = () => require('ugrep-ts');${timerTest('jest')}`,
  'vitest.test.mjs': `import { expect, test, vi } from 'vitest';\nconst load = () => import('ugrep-ts');${timerTest('vi')}`,
});
const tool = (name, ...args) => run(project, path.join(project, 'node_modules', '.bin', name), ...args);
step('npm install', () => run(project, 'npm', 'install', '--prefer-offline', tarball, ...TOOLS));

fs.mkdirSync(path.join(project, 'tree'));
fs.writeFileSync(path.join(project, 'tree', 'a'), 'fig\n');
step("jest's fake timers", () => tool('jest', 'jest.test.js'));
step("vitest's fake timers", () => tool('vitest', 'run', 'vitest.test.mjs'));

const expected = run(newTree(), process.execPath, path.join(project, 'import.mjs'));
assert.match(expected, /^a\.c\ndeflate\.zip\n(\S+ true\n){6}(koi8.*\n){2}a\.c\na\.c\ntrue\na\.c\n1\nstatus 0\n$/);

const bundles = Object.entries(BUNDLERS).flatMap(([name, argumentsFor]) =>
  ['./import.mjs', './require.cjs'].flatMap((entry) =>
    ['cjs', 'esm'].map((format) => {
      const file = path.join(newFolder(), format === 'esm' ? 'bundle.mjs' : 'bundle.cjs');
      tool(name, ...argumentsFor(entry, format, file));
      return { file, title: `${name}: ${entry} as ${format}` };
    }),
  ),
);
fs.rmSync(project, { recursive: true });
for (const { file, title } of bundles) {
  // Only the one file is taken along.
  const alone = path.join(newFolder({ [path.basename(file)]: fs.readFileSync(file) }), path.basename(file));
  step(title, () => assert.equal(run(newTree(), process.execPath, alone), expected));
}
