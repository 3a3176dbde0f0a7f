// Saves bytecode for the running Node, after a build and after an install. V8 compiles a function only when it is first
// called, so some common searches are run before saving.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedDataVersionTag, setFlagsFromString } from 'node:v8';
import type { Script } from 'node:vm';
import type { Invocation } from '../cli/invocation.js';
import { BYTECODE_FOLDER, compilePart, createPartLoader, serializePart } from './bundle-loader.js';

const UG_SEARCHES = [
  ['-rn', 'class', 'patterns'],
  ['-rlIw', '--ignore-files', '[a-z]+tion', 'patterns'],
  ['-rl', '-J2', '-Ocjs,ts', 'class', 'dist'],
  ['-ci', 'the|and', 'LICENSE'],
  ['-nwio', 'the|an?d', 'LICENSE'],
  ['-nk', '--color=always', '--replace=%o', String.raw`[a-z]\w*\n`, 'LICENSE'],
  ['--json', '-o', 'the', 'LICENSE'],
  ['--index', '-rnI', 'CLASS_NAME', 'patterns'],
];
const RG_SEARCHES = [
  ['-n', 'class', 'patterns'],
  ['--files', 'patterns'],
  ['--hidden', '--no-require-git', '--json', '--crlf', '--engine', 'auto', '-Sg!**/*.{a,b}', 'cla\\w+', 'patterns'],
];
const SEARCHES = [...UG_SEARCHES.map((args) => ['ug', ...args]), ...RG_SEARCHES.map((args) => ['rg', ...args])];

function compileParts(): Map<string, { source: string; script: Script }> {
  const names = readdirSync(__dirname).filter((name) => name.startsWith('part-'));
  const sources = names.map((name) => [name, readFileSync(join(__dirname, name), 'utf8')]);
  // A part with `import()` needs Node's own loader, and the `.bin` format holds only ASCII source.
  const suitable = sources.filter(([, source]) => !/\bimport\(|[^\0-\x7f]/.test(source));
  return new Map(suitable.map(([name, source]) => [name, { source, script: compilePart(source, name) }]));
}

async function warmUp(): Promise<void> {
  const parts = compileParts();
  const load = createPartLoader(__dirname, require, (_, part) => parts.get(part)?.script);
  const { runCommand, processInvocation } = load('./part-warm-up-entry.cjs') as typeof import('./warm-up-entry.js');
  const discard = { write: () => undefined };
  // The bytecode records which functions V8 compiled further, and every start would then compile those at once.
  const usualTag = cachedDataVersionTag();
  setFlagsFromString('--no-sparkplug');
  for (const [command, ...args] of SEARCHES) {
    const real = processInvocation(command);
    const surroundings = { ...real.surroundings, cwd: join(__dirname, '..') };
    const invocation: Invocation = { ...real, args: ['--no-config', ...args], surroundings, output: discard };
    await runCommand(invocation);
  }
  // V8 accepts bytecode only under the flags that it was saved with.
  if (cachedDataVersionTag() !== usualTag) setFlagsFromString('--sparkplug');
  const [folder, draft] = [BYTECODE_FOLDER, 'bytecode-draft'].map((name) => join(__dirname, name));
  mkdirSync(draft, { recursive: true });
  for (const [name, { source, script }] of parts)
    writeFileSync(join(draft, `${name}.bin`), serializePart(source, script));
  rmSync(folder, { recursive: true, force: true });
  renameSync(draft, folder);
}

// The commands work without bytecode, so a failure here must not fail the install.
warmUp().catch((error: unknown) => console.warn(`ugrep-ts will start more slowly: ${String(error)}`));
