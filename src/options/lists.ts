import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { describeError, OptionError } from '../base/errors.js';
import { pathFrom } from '../base/location.js';
import { getOrAdd } from '../base/memoized.js';
import { fsPath, stringOf } from '../base/os-string.js';
import { readPathList, readTextLines, readWholeFile } from '../input/text-file.js';
import { packageFile } from '../package-files.js';
import type { Surroundings } from './surroundings.js';

/** The path by which `node:fs` finds a file that the user named. Not normalised, since `..` may follow a link. */
export function locate({ cwd }: Surroundings, file: string): string {
  return cwd === undefined || file === '-' ? file : pathFrom(cwd, file);
}

function grepPath({ environment }: Surroundings): string[] {
  return (environment.GREP_PATH ?? '').split(delimiter).filter(Boolean);
}

/** The folders besides the working directory in which -f looks for its file. */
export function patternFolders(surroundings: Surroundings): string[] {
  return [...grepPath(surroundings), packageFile('patterns')];
}

function readExactLines(file: string): string[] {
  const lines = stringOf(readWholeFile(file)).split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** Reads the files that options name: patterns, globs and paths. Each is read once, since it may be a pipe. */
export class ListReader {
  readonly #surroundings: Surroundings;
  readonly #cache = new Map<string, string[]>();

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  /** The lines of a file. `exact` keeps a byte order mark and CRs, as GNU grep does. */
  lines(file: string, exact = false): readonly string[] {
    return this.#read(file, exact ? readExactLines : readTextLines);
  }

  /** The paths in a file, each on a line or ended by a NUL. */
  paths(file: string): readonly string[] {
    return this.#read(file, readPathList);
  }

  /** Finds the file of -f: in the working directory, in a folder of GREP_PATH, or among the shipped patterns. */
  findPatternFile(file: string): string {
    const exists = (candidate: string): boolean => existsSync(fsPath(locate(this.#surroundings, candidate)));
    if (file === '-' || isAbsolute(file) || exists(file)) return file;
    const candidates = [
      ...grepPath(this.#surroundings).map((folder) => join(folder, file)),
      join(packageFile('patterns'), file.replace(/^cpp\//, 'c++/')),
    ];
    return candidates.find(exists) ?? file;
  }

  #read(file: string, read: (path: string) => string[]): readonly string[] {
    try {
      return getOrAdd(this.#cache, file, () => read(locate(this.#surroundings, file)));
    } catch (error) {
      throw new OptionError(`${file}: ${describeError(error)}`);
    }
  }
}
