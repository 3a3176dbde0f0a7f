// Bundles the code that is shipped. It is CommonJS, which starts faster than ES modules.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'rolldown';
import { isBuiltIntoDist, isPackage, sourcesIn } from './sources.js';

/**
 * The code that every search needs goes in two bundles; workers load only the first. Each further group is what one
 * feature always needs, less the groups before it. So a small module that unrelated features share is named in one of
 * the first two, or one feature would load the whole of another. Any other `import()` gets its own bundle.
 */
const GROUPS = [
  ['engine', /src.schedule.(search-task|copy-shared|threads.batch)\.ts$/],
  ['command', /src.(cli.main|schedule.list-files|walk.ignore-names|walk.rules.scope)\.ts$/],
  ['serve', /src.schedule.threads.serve\.ts$/],
  ['threads', /src.schedule.threads.coordinator\.ts$/],
  ['library', /src.(library.execute|schedule.hosted.serve|output.records.records-output)\.ts$/],
  ['skipper', /src.index.query.file-skipper\.ts$/],
  ['index', /src.index.query.consult\.ts$/],
  ['stored-indexes', /src.index.query.stored-indexes\.ts$/],
].map(([name, test], index, all) => ({ name, test, priority: all.length - index }));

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

/** Nothing here uses the network. zstddec would unpack its own code with `fetch`, which takes 60 ms to load. */
export const WITHOUT_FETCH = { define: { fetch: 'undefined' } };

function bundle(input, output, more) {
  return build({
    input,
    platform: 'node',
    plugins: [builtInRequire],
    transform: WITHOUT_FETCH,
    checks: { bundlerTimings: false },
    external: (id) => isPackage(id) && !isBuiltIntoDist(id) && id !== 'node:module',
    output: { dir: 'dist', format: 'cjs', entryFileNames: '[name].cjs', comments: false, minify, ...output },
    ...more,
  });
}

/**
 * Node takes `--env-file` for itself even after a script's name, unless `--` comes first (nodejs/node#54232). This first
 * line sees to that. npm's commands cannot have it: its shims for Windows would look for /bin/sh, and the `env` of BusyBox
 * has no -S, which `#!/usr/bin/env -S node --` needs.
 */
const SHELL_START = `#!/bin/sh\n':' //; exec node -- "$0" "$@"\n;`;

async function buildLauncher(name, buildId, isCommand) {
  const values = { ENTRY_BUNDLE: `bundle-${name}.cjs`, BUILD_ID: buildId, IS_COMMAND: isCommand };
  const define = Object.fromEntries(Object.entries(values).map(([key, value]) => [key, JSON.stringify(value)]));
  const postBanner = name === 'rg' ? SHELL_START : '#!/usr/bin/env node';
  await bundle({ [name]: 'src/launcher/launch.ts' }, isCommand && { postBanner }, { transform: { define } });
  if (isCommand) fs.chmodSync(`dist/${name}.cjs`, 0o755);
}

/** The library's code for the caller's thread is bundled apart, so that importing it loads none of the search. */
async function buildLibrary() {
  const { output } = await bundle(
    { [LIBRARY]: 'src/index.ts' },
    { minify: false, codeSplitting: false },
    { treeshake: { moduleSideEffects: false } },
  );
  // Node finds the names that `import` may ask for by reading the source, and does not run this line.
  const names = `0 && (module.exports = { ${output[0].exports.join(', ')} });\n`;
  fs.writeFileSync('dist/index.cjs', fs.readFileSync('src/launcher/library-entry.cjs', 'utf8') + names);
}

/** The name and the path of each source in a folder. */
export function entriesIn(folder, suffix) {
  return sourcesIn(folder).map((file) => [path.basename(file, '.ts') + suffix, file]);
}

export async function buildBundles() {
  const commands = entriesIn('src/bin', '');
  const workers = entriesIn('workers', '-worker');
  const entries = [...commands, ...workers, ['in-process', 'src/cli/in-process.ts']];
  const [{ output }] = await Promise.all([
    bundle(Object.fromEntries(entries.map(([name, file]) => [`bundle-${name}`, file])), {
      chunkFileNames: 'bundle-[name].cjs',
      codeSplitting: { groups: GROUPS },
    }),
    buildLibrary(),
    bundle('src/launcher/warm-up.ts'),
  ]);
  const buildId = output
    .reduce((hash, { code }) => hash.update(code), createHash('sha256'))
    .digest('hex')
    .slice(0, 12);
  await Promise.all([
    ...commands.map(([name]) => buildLauncher(name, buildId, true)),
    ...workers.map(([name]) => buildLauncher(name, buildId, false)),
  ]);
}
