// Bundles the code that is shipped. It is CommonJS, which starts faster than ES modules.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'rolldown';
import { isPackage, sourcesIn } from './sources.js';

/**
 * The code that every search needs goes in two parts; workers load only the first. Each `import()` gets its own part.
 */
const GROUPS = [
  { name: 'engine', test: /src.schedule.search-task\.ts$/, priority: 2 },
  { name: 'command', test: /src.cli.main\.ts$/, priority: 1 },
];

/** Short names load faster and give smaller bytecode. For profiling, build with --readable to keep the names. */
const shortensNames = !process.argv.includes('--readable');
const minify = {
  compress: true,
  mangle: shortensNames,
  codegen: { removeWhitespace: shortensNames, asciiOnly: true },
};

/** Replaces `createRequire` by CommonJS's own `require`, because loading `node:module` takes milliseconds. */
const builtInRequire = {
  name: 'own-require',
  resolveId: (id) => (id === 'node:module' ? '\0own-require' : null),
  load: (id) => (id === '\0own-require' ? 'export const createRequire = () => require;' : null),
};

function bundle(input, output, more) {
  return build({
    input,
    platform: 'node',
    plugins: [builtInRequire],
    external: (id) => isPackage(id) && id !== 'node:module',
    output: { dir: 'dist', format: 'cjs', entryFileNames: '[name].cjs', comments: false, minify, ...output },
    ...more,
  });
}

async function buildLauncher(name) {
  const transform = { define: { ENTRY_PART: JSON.stringify(`./part-${name}.cjs`) } };
  await bundle({ [name]: 'src/launcher/launch.ts' }, { banner: '#!/usr/bin/env node' }, { transform });
  fs.chmodSync(`dist/${name}.cjs`, 0o755);
}

export async function buildBundles() {
  const entries = (folder, suffix) => sourcesIn(folder).map((file) => [path.basename(file, '.ts') + suffix, file]);
  const launched = [...entries('src/bin', ''), ...entries('workers', '-worker')];
  const parts = [...launched, ['warm-up-entry', 'src/launcher/warm-up-entry.ts']].map(([name, file]) => [
    `part-${name}`,
    file,
  ]);
  await Promise.all([
    bundle(Object.fromEntries(parts), { chunkFileNames: 'part-[name].cjs', codeSplitting: { groups: GROUPS } }),
    bundle('src/index.ts', { minify: false }),
    bundle('src/launcher/warm-up.ts'),
    ...launched.map(([name]) => buildLauncher(name)),
  ]);
}

export function saveBytecode() {
  // V8 rejects bytecode that was made under other flags, so make it with none.
  const env = { ...process.env, NODE_OPTIONS: '' };
  execFileSync(process.execPath, ['dist/warm-up.cjs'], { env, stdio: ['ignore', 'ignore', 'inherit'] });
}
