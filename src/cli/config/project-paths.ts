// A project's config may lie above the working directory. Its paths still start from its own folder.
import { existsSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import { locate } from '../../base/location.js';
import { settingsOf } from '../../options/option.js';
import type { Surroundings } from '../../options/surroundings.js';
import type { ConfigLine } from './parse.js';

/** Where the other options have words that may be paths. A shell reads the commands of `pager` and `view`. */
const PATHS_IN_VALUE: Readonly<Record<string, RegExp | undefined>> = {
  newer: /.+/g,
  older: /.+/g,
  'include-fs': /[^,]+/g,
  'exclude-fs': /[^,]+/g,
  filter: /(?<=[:\s]["']?)[^\s:,"']*[/\\][^\s,"']+/g,
};

/** The path by which the working directory reaches a file that is named from `folder`. */
export function pathFrom(folder: string, file: string): string {
  return folder === '.' || file === '-' || /^~(?:$|[/\\])/.test(file) || isAbsolute(file) ? file : `${folder}/${file}`;
}

/** The line with its paths as the working directory sees them. */
export function withPathsFrom(line: ConfigLine, { cwd }: Surroundings): ConfigLine {
  const { option, value, folder } = line;
  if (folder === '.' || !value) return line;
  const ifThere = (word: string): string =>
    existsSync(locate(pathFrom(folder, word), cwd)) ? pathFrom(folder, word) : word;
  const paths = PATHS_IN_VALUE[option.longs[0]];
  if (paths !== undefined) return { ...line, value: value.replace(paths, ifThere) };
  // A file of patterns may be a shipped one, and a bare name of an ignore file is looked for in each folder.
  if (option.reads === 'patterns') return { ...line, value: ifThere(value) };
  const isPath = option.reads !== undefined && (option.reads !== 'ignore-rules' || basename(value) !== value);
  return isPath ? { ...line, value: pathFrom(folder, value) } : line;
}

/** Whether the line would mean something else in a config in the working directory. */
export function dependsOnFolder(line: ConfigLine): boolean {
  if (line.folder === '.') return false;
  return (
    line.option.reads === 'paths' || settingsOf([line]).globs.some((rule) => 'file' in rule || rule.glob.includes('/'))
  );
}
