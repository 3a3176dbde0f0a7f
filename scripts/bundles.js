// Bundles the code that is shipped. It is CommonJS, which starts faster than ES modules.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'rolldown';
import { lowerPrivateMembers } from './lower-private-members.js';
import { plainExports } from './plain-exports.js';
import { isBuiltIntoDist, isPackage, sourcesIn } from './sources.js';

/**
 * The code that every search needs goes in two parts; workers load only the first. Two more hold what threads and the
 * library's host always need. Each `import()` gets its own part.
 */
const GROUPS = [
  { name: 'engine', test: /src.schedule.(search-task|threads.batch)\.ts$/, priority: 4 },
  { name: 'command', test: /src.cli.main\.ts$/, priority: 3 },
  { name: 'threads', test: /src.schedule.threads.(serve|worker-pool)\.ts$/, priority: 2 },
  {
    name: 'library',
    test: /src.(library.execute|schedule.hosted.serve|output.records.records-output)\.ts$/,
    priority: 1,
  },
];

/** The name of the library's own code, which `dist/index.cjs` loads. */
export const LIBRARY = 'ugrep-library';

/** Short names load faster and give smaller bytecode. For profiling, build with --readable to keep the names. */
const shortensNames = !process.argv.includes('--readable');
const minify = {
  compress: true,
  mangle: shortensNames,
  codegen: { removeWhitespace: shortensNames, asciiOnly: true },
};

/** Replaces `createRequire` by CommonJS's own `require`, because loading `node:module` takes milliseconds. */
export const builtInRequire = {
  name: 'own-require',
  resolveId: { filter: { id: /^node:module$/ }, handler: () => '\0own-require' },
  load: { filter: { id: /^\0own-require$/ }, handler: () => 'export const createRequire = () => require;' },
};

function bundle(input, output, more) {
  return build({
    input,
    platform: 'node',
    plugins: [builtInRequire],
    checks: { bundlerTimings: false },
    external: (id) => isPackage(id) && !isBuiltIntoDist(id) && id !== 'node:module',
    output: { dir: 'dist', format: 'cjs', entryFileNames: '[name].cjs', comments: false, minify, ...output },
    ...more,
  });
}

async function buildLauncher(name) {
  const transform = { define: { ENTRY_PART: JSON.stringify(`./part-${name}.cjs`) } };
  await bundle({ [name]: 'src/launcher/launch.ts' }, { banner: '#!/usr/bin/env node' }, { transform });
  fs.chmodSync(`dist/${name}.cjs`, 0o755);
}

/** The library's code for the caller's thread is bundled apart, so that importing it loads none of the search. */
async function buildLibrary() {
  const { output } = await bundle({ [LIBRARY]: 'src/index.ts' }, { minify: false, codeSplitting: false });
  // Node finds the names that `import` may ask for by reading the source, and does not run this line.
  const names = `0 && (module.exports = { ${output[0].exports.join(', ')} });\n`;
  fs.writeFileSync('dist/index.cjs', fs.readFileSync('src/launcher/library-entry.cjs', 'utf8') + names);
}

/** The name and the path of each source in a folder. */
export function entriesIn(folder, suffix) {
  return sourcesIn(folder).map((file) => [path.basename(file, '.ts') + suffix, file]);
}

export async function buildBundles() {
  const launched = [...entriesIn('src/bin', ''), ...entriesIn('workers', '-worker')];
  const parts = [...launched, ['warm-up-entry', 'src/launcher/warm-up-entry.ts']].map(([name, file]) => [
    `part-${name}`,
    file,
  ]);
  await Promise.all([
    bundle(
      Object.fromEntries(parts),
      { chunkFileNames: 'part-[name].cjs', codeSplitting: { groups: GROUPS } },
      { plugins: [builtInRequire, plainExports, lowerPrivateMembers] },
    ),
    buildLibrary(),
    bundle('src/launcher/warm-up.ts'),
    ...launched.map(([name]) => buildLauncher(name)),
  ]);
}

export function saveBytecode() {
  // V8 rejects bytecode that was made under other flags, so make it with none.
  const env = { ...process.env, NODE_OPTIONS: '' };
  execFileSync(process.execPath, ['dist/warm-up.cjs'], { env, stdio: ['ignore', 'ignore', 'inherit'] });
}
