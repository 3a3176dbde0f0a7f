import { statSync } from 'node:fs';
import { OptionError } from '../../../base/errors.js';
import type { Surroundings } from '../../../options/surroundings.js';
import { ignoringSystemErrors, locate, withSlashes } from '../../../base/location.js';
import { readsPatternsFromInput } from './patterns.js';
import type { RipgrepSettings } from './settings.js';

/** ripgrep maps files into memory only if it is given no more than this many. */
const MAX_MAPPED_FILES = 10;

/** What is searched, and the facts about it on which ripgrep's defaults depend. */
export interface Operands {
  /** Empty for the working directory. `-` is standard input. */
  readonly paths: string[];
  /** There is one, and it is not a folder. */
  readonly isOneFile: boolean;
  readonly areMapped: boolean;
}

export function operandsOf(settings: RipgrepSettings, surroundings: Surroundings): Operands {
  const inputIsTaken = readsPatternsFromInput(settings);
  if (inputIsTaken && settings.paths.includes('-')) {
    throw new OptionError('error: attempted to read patterns from stdin while also searching stdin');
  }
  const readsInput = surroundings.prefersInput && !inputIsTaken && settings.mode !== 'files';
  const paths = settings.paths.length === 0 && readsInput ? ['-'] : settings.paths.map(withSlashes);
  const stats = paths
    .slice(0, MAX_MAPPED_FILES + 1)
    .map((path) => (path === '-' ? undefined : ignoringSystemErrors(() => statSync(locate(path, surroundings.cwd)))));
  const areFewFiles = paths.length > 0 && paths.length <= MAX_MAPPED_FILES && stats.every((one) => one?.isFile());
  return {
    paths,
    isOneFile: paths.length === 1 && !stats[0]?.isDirectory(),
    areMapped: (settings.mmap ?? areFewFiles) && process.platform !== 'darwin',
  };
}
