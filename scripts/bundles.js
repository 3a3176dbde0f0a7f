// The shipped form of the code: CommonJS, which starts faster than ES modules do.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'rolldown';
import { isPackage, sourcesIn } from './sources.js';

/** What every search needs is in two parts, of which workers load only the first. Each `import()` gets its own. */
const GROUPS = [
  { name: 'engine', test: /src.schedule.search-task\.ts$/, priority: 2 },
  { name: 'command', test: /src.cli.main\.ts$/, priority: 1 },
];

/** Short ASCII source is read fastest, and makes smaller bytecode. A profile needs the names: build with --readable. */
const isShort = !process.argv.includes('--readable');
const minify = {
  compress: true,
  mangle: isShort,
  codegen: { removeWhitespace: isShort, asciiOnly: true },
};

/** Loading `node:module` takes milliseconds, and CommonJS has a `require` already. */
const ownRequire = {
  name: 'own-require',
  resolveId: (id) => (id === 'node:module' ? '\0own-require' : null),
  load: (id) => (id === '\0own-require' ? 'export const createRequire = () => require;' : null),
};

function bundle(input, output, more) {
  return build({
    input,
    platform: 'node',
    plugins: [ownRequire],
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
  const parts = [...launched, ['rehearsal', 'src/launcher/rehearsal.ts']].map(([name, file]) => [`part-${name}`, file]);
  await Promise.all([
    bundle(Object.fromEntries(parts), { chunkFileNames: 'part-[name].cjs', codeSplitting: { groups: GROUPS } }),
    bundle('src/index.ts', { minify: false }),
    bundle('src/launcher/warm-up.ts'),
    ...launched.map(([name]) => buildLauncher(name)),
  ]);
}

export function saveBytecode() {
  // Bytecode is refused under other V8 flags than it was made with.
  const env = { ...process.env, NODE_OPTIONS: '' };
  execFileSync(process.execPath, ['dist/warm-up.cjs'], { env, stdio: ['ignore', 'ignore', 'inherit'] });
}
