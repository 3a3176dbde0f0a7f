// Configs are files of options. `find.ts` picks the files to read, `parse.ts` turns their lines into options, and
// `load.ts` follows includes. A project's `.ugrep` may have come with a clone, so unless `trust.ts` says otherwise,
// `untrusted.ts` and `confine.ts` limit what its lines can do. `save.ts` writes a config.
// Only `find.ts` is needed at every start. The rest loads through this module, so that it is bundled as one file.
import { apply, check, type Occurrence, settingsOf } from '../../options/option.js';
import type { Settings } from '../../options/settings.js';
import type { Invocation } from '../invocation.js';
import type { ConfigFile } from './find.js';
import { loadConfigs } from './load.js';
import type { ConfigLine } from './parse.js';
import { realPath } from './trust.js';
import { permittedLines } from './untrusted.js';

export { confineWalk } from './confine.js';
export { saveConfig } from './save.js';

/** These are habits of searching. An edit of `env` must not take `ENV` along because of one. */
const CASE_OPTIONS = ['ignore-case', 'smart-case', 'keep-case'];

/** Applies the lines of these configs that count, and returns them in order. `given` is not applied. */
export async function applyConfigs(
  settings: Settings,
  files: readonly ConfigFile[],
  given: readonly Occurrence[],
  invocation: Invocation,
): Promise<ConfigLine[]> {
  const { surroundings } = invocation;
  const { edit } = settingsOf(given);
  const loaded = loadConfigs(files, invocation).filter(
    ({ option }) => !edit || !CASE_OPTIONS.includes(option.longs[0]),
  );
  const lines = await permittedLines(loaded, given, invocation);
  for (const line of lines) {
    const earlierGlobs = settings.globs.length;
    apply(settings, line);
    await check(line);
    if (line.folder === '.') continue;
    const base = realPath(line.folder, surroundings);
    settings.globs.push(...settings.globs.splice(earlierGlobs).map((rule) => ({ ...rule, base })));
  }
  // A `width` without a number means the terminal's, so it must not cut what goes to a pipe or a file.
  if (settings.width === 'terminal' && surroundings.terminal === undefined) settings.width = 0;
  return lines;
}
