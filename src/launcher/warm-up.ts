// Saves bytecode for the running Node, after a build and after an install. V8 compiles a function only when it is first
// called, so some common searches are run before saving.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedDataVersionTag, setFlagsFromString } from 'node:v8';
import type { Script } from 'node:vm';
import type { Invocation } from '../cli/invocation.js';
import { BYTECODE_FOLDER, compilePart, createPartLoader, serializePart } from './bundle-loader.js';

/** Every start reads the bytecode of these parts whole, so theirs holds only what the most common searches run. */
const CORE_PARTS = ['part-engine.cjs', 'part-command.cjs'];
/** A larger part is an optional reader, whose bytecode would add megabytes to the install. */
const MAX_PART_SIZE = 400_000;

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
  ['--index', '-rnI', 'CLASS_NAME', 'patterns'],
];
const RG_SEARCHES = [
  ['-n', 'class', 'patterns'],
  ['--files', 'patterns'],
  ['--hidden', '--no-require-git', '--json', '--crlf', '--engine', 'auto', '-Sg!**/*.{a,b}', 'cla\\w+', 'patterns'],
];

function compileParts(): Map<string, { source: string; script: Script }> {
  const names = readdirSync(__dirname).filter((name) => name.startsWith('part-'));
  const sources = names.map((name) => [name, readFileSync(join(__dirname, name), 'utf8')]);
  // A part with `import()` needs Node's own loader, and the `.bin` format holds only ASCII source.
  const suitable = sources.filter(
    ([, source]) => source.length <= MAX_PART_SIZE && !/\bimport\(|[^\0-\x7f]/.test(source),
  );
  return new Map(suitable.map(([name, source]) => [name, { source, script: compilePart(source, name) }]));
}

async function warmUp(): Promise<void> {
  const parts = compileParts();
  const load = createPartLoader(__dirname, require, (_, part) => parts.get(part)?.script);
  const { runCommand, processInvocation } = load('./part-warm-up-entry.cjs') as typeof import('./warm-up-entry.js');
  const discard = { write: () => undefined };
  const [folder, draft] = [BYTECODE_FOLDER, 'bytecode-draft'].map((name) => join(__dirname, name));

  async function run(command: string, searches: readonly string[][]): Promise<void> {
    // The bytecode records which functions V8 compiled further, and every start would then compile those at once.
    const usualTag = cachedDataVersionTag();
    setFlagsFromString('--no-sparkplug');
    for (const args of searches) {
      const real = processInvocation(command);
      const surroundings = { ...real.surroundings, cwd: join(__dirname, '..') };
      const invocation: Invocation = { ...real, args: ['--no-config', ...args], surroundings, output: discard };
      await runCommand(invocation);
    }
    // V8 accepts bytecode only under the flags that it was saved with.
    if (cachedDataVersionTag() !== usualTag) setFlagsFromString('--sparkplug');
  }

  function save(isWanted: (name: string) => boolean): void {
    for (const [name, { source, script }] of parts) {
      if (isWanted(name)) writeFileSync(join(draft, `${name}.bin`), serializePart(source, script));
    }
  }

  mkdirSync(draft, { recursive: true });
  await run('ug', COMMON_SEARCHES);
  save((name) => CORE_PARTS.includes(name));
  await run('ug', UG_SEARCHES);
  await run('rg', RG_SEARCHES);
  save((name) => !CORE_PARTS.includes(name));
  rmSync(folder, { recursive: true, force: true });
  renameSync(draft, folder);
}

// The commands work without bytecode, so a failure here must not fail the install.
warmUp().catch((error: unknown) => console.warn(`ugrep-ts will start more slowly: ${String(error)}`));
