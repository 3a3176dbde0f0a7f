import { IS_WINDOWS } from '../../base/system.js';
import type { InputSpec } from '../../input/spec.js';
import type { GlobRule } from '../../walk/spec.js';
import { globRule, globRulesOfList, withBracesExpanded } from '../globs.js';
import type { ListReader } from '../lists.js';
import type { Settings } from '../settings.js';
import { splitExclusion } from '../values.js';

/** Which files are wanted, by name and by first bytes, with types, lists and braces expanded. */
export interface Selection {
  readonly globs: readonly GlobRule[];
  readonly magic: InputSpec['magic'];
}

export async function resolveSelection(settings: Settings, lists: ListReader): Promise<Selection> {
  const written = settings.globs.flatMap((entry) =>
    'file' in entry
      ? globRulesOfList(lists.lines(entry.file), entry.action).map((rule) => ({ ...rule, base: entry.base }))
      : [entry],
  );
  const globs = settings.behavior.walk.expandsBraces ? written.flatMap(withBracesExpanded) : written;
  const magic: Record<GlobRule['action'], string[]> = { include: [], exclude: [] };
  for (const { excludes, rest } of settings.magic.map(splitExclusion)) {
    magic[excludes ? 'exclude' : 'include'].push(rest);
  }
  for (const { excludes, rest } of settings.fileTypes.map(splitExclusion)) {
    const { findFileType, globsOfType } = await import('../../walk/file-types.js');
    const type = findFileType(rest);
    const action = excludes ? 'exclude' : 'include';
    globs.push(...globsOfType(type).map((name) => globRule(name, action)));
    if (type.magic !== undefined) magic[action].push(type.magic);
  }
  const ignoresCase = settings.globsIgnoreCase || IS_WINDOWS;
  return { globs: ignoresCase ? globs.map((rule) => ({ ...rule, caseless: true })) : globs, magic };
}
