// Saves bytecode for the running Node in the folder that its argument names. V8 compiles a function only when it is first
// called, so some common searches are run before saving.
import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cachedDataVersionTag, setFlagsFromString } from 'node:v8';
import type { Script } from 'node:vm';
import type { Invocation } from '../cli/invocation.js';
import { compileBundle, createBundleLoader, serializeBundle } from './bundle-loader.js';

/** Every start reads the bytecode of these bundles whole, so theirs holds only what the most common searches run. */
const CORE_BUNDLES = ['bundle-engine.cjs', 'bundle-command.cjs'];
/** A larger bundle is an optional reader, whose bytecode would take megabytes. */
const MAX_BUNDLE_BYTES = 400_000;
/** Each takes about 3 MB. */
const MAX_CACHE_FOLDERS = 4;

const COMMON_SEARCHES = [
  ['-rn', 'class', 'patterns'],
  ['-rlIw', '--ignore-files', '[a-z]+tion', 'patterns'],
  ['-rl', '-J2', '-Ocjs,ts', 'class', 'dist'],
  ['-ci', 'the|and', 'LICENSE'],
];
const UG_SEARCHES = [
  ['-nwio', 'the|an?d', 'LICENSE'],
  ['-nk', '--color=always', '--replace=%o', String.raw`[a-z]\w*\n`, 'LICENSE'],
  ['--json', '-o', 'the', 'LICENSE'],
  ['--csv', '-Hn', 'the', 'LICENSE'],
  ['--format=%f:%n:%k:%o%~', 'the', 'LICENSE'],
  ['-HnC1', '--heading', '--color=always', '--width=40', 'the', 'LICENSE'],
  ['-oC9', 'the', 'LICENSE'],
  ['-X', 'the', 'LICENSE'],
  ['--index', '-rnI', 'CLASS_NAME', 'patterns'],
];
const RG_SEARCHES = [
  ['-n', 'class', 'patterns'],
  ['--files', 'patterns'],
  ['--vimgrep', '-C1', '-M70', 'the', 'LICENSE'],
  ['-U', '--heading', '--color=always', String.raw`[a-z]\n`, 'LICENSE'],
  ['--hidden', '--no-require-git', '--json', '--crlf', '--engine', 'auto', '-Sg!**/*.{a,b}', 'cla\\w+', 'patterns'],
];

function compileBundles(): Map<string, { source: string; script: Script }> {
  const names = readdirSync(__dirname).filter((name) => name.startsWith('bundle-'));
  const sources = names.map((name) => [name, readFileSync(join(__dirname, name), 'utf8')]);
  // A bundle with `import()` needs Node's own loader, and the `.bin` format holds only ASCII source.
  const suitable = sources.filter(
    ([, source]) => source.length <= MAX_BUNDLE_BYTES && !/\bimport\(|[^\0-\x7f]/.test(source),
  );
  return new Map(suitable.map(([name, source]) => [name, { source, script: compileBundle(source, name) }]));
}

/** V8 does not check bytecode for damage, so no search may find half a file, even after a power cut. */
function writeWhole(file: string, content: Buffer): void {
  const draft = `${file}.${process.pid}`;
  writeFileSync(draft, content, { mode: 0o600, flag: 'wx', flush: true });
  renameSync(draft, file);
}

function removeOldFolders(cache: string): void {
  const folders = readdirSync(cache)
    .filter((name) => name.startsWith('bytecode-'))
    .map((name) => join(cache, name));
  const newestFirst = folders.sort((one, other) => statSync(other).mtimeMs - statSync(one).mtimeMs);
  for (const folder of newestFirst.slice(MAX_CACHE_FOLDERS)) rmSync(folder, { recursive: true, force: true });
}

async function warmUp(folder: string): Promise<void> {
  const bundles = compileBundles();
  const load = createBundleLoader(__dirname, require, (bundle) => bundles.get(bundle)?.script);
  const { runCommand, processInvocation } = load('./bundle-in-process.cjs') as typeof import('../cli/in-process.js');
  const discard = { write: () => undefined };

  async function run(command: string, searches: readonly string[][], flags = ['--no-config']): Promise<void> {
    // The bytecode records which functions V8 compiled further, and every start would then compile those at once.
    const usualTag = cachedDataVersionTag();
    setFlagsFromString('--no-sparkplug');
    for (const args of searches) {
      const real = processInvocation(command);
      const surroundings = { ...real.surroundings, cwd: join(__dirname, '..') };
      const invocation: Invocation = { ...real, args: [...flags, ...args], surroundings, output: discard };
      await runCommand(invocation);
    }
    // V8 accepts bytecode only under the flags that it was saved with.
    if (cachedDataVersionTag() !== usualTag) setFlagsFromString('--sparkplug');
  }

  function save(isWanted: (name: string) => boolean): void {
    for (const [name, { source, script }] of bundles) {
      if (isWanted(name)) writeWhole(join(folder, `${name}.bin`), serializeBundle(source, script));
    }
  }

  await run('ug', COMMON_SEARCHES);
  // This looks for configs, and then searches nothing.
  await run('ug', [['-tlist']], []);
  save((name) => CORE_BUNDLES.includes(name));
  await run('ug', UG_SEARCHES);
  await run('rg', RG_SEARCHES);
  save((name) => !CORE_BUNDLES.includes(name));
}

const folder = process.argv[2];
void warmUp(folder).then(() => removeOldFolders(dirname(folder)));
