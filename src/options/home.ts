// Expands a leading `~`, which no shell does in a config or after `--option=`.
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Settings } from './settings.js';
import type { Surroundings } from './surroundings.js';

export function homeOf({ environment }: Surroundings): string {
  return environment.HOME || homedir();
}

export function withHome(file: string, surroundings: Surroundings): string {
  return /^~(?:$|[/\\])/.test(file) ? join(homeOf(surroundings), file.slice(1)) : file;
}

/** Expands every path that an option gave. The commands of --pager and --view go to a shell, which does it for them. */
export function expandHome(settings: Settings, surroundings: Surroundings): void {
  const expand = (file: string): string => withHome(file, surroundings);
  for (const key of ['patternFiles', 'pathLists', 'ignoreFiles', 'includeFileSystems', 'excludeFileSystems'] as const) {
    settings[key] = settings[key].map(expand);
  }
  settings.globs = settings.globs.map((entry) => ('file' in entry ? { ...entry, file: expand(entry.file) } : entry));
  settings.filters = settings.filters.map((filter) => ({
    ...filter,
    // A `~` alone is more likely an argument, as in `tr ~ -`, than the home directory.
    command: filter.command.map((word) => (word === '~' ? word : expand(word))),
  }));
}
