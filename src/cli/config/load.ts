// Reads configs and their includes, and leaves out what a config may not do.
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { OptionError } from '../../base/errors.js';
import { locate } from '../../options/lists.js';
import type { Occurrence } from '../../options/option.js';
import { CONFIG, TRUST } from '../../options/table/commands.js';
import type { Invocation } from '../invocation.js';
import { complain } from '../messages.js';
import { DEFAULT_CONFIG, findIn, homeOf, withHome, type ConfigFile } from './find.js';
import { readConfig, type ConfigLine } from './parse.js';

const MOST_CONFIGS = 100;

/** What a config may do depends on who can have written it. */
type Standing = 'home' | 'trusted' | 'foreign';

class ConfigLoader {
  readonly occurrences: Occurrence[] = [];
  readonly #invocation: Invocation;
  readonly #home: string;
  readonly #homeConfig?: string;
  /** The real paths of the configs that are being read, outermost first. */
  readonly #open: string[] = [];
  #filesRead = 0;
  #trustsHere?: boolean;

  constructor(invocation: Invocation) {
    this.#invocation = invocation;
    this.#home = homeOf(invocation.surroundings);
    this.#homeConfig = findIn([this.#home], DEFAULT_CONFIG, invocation.surroundings);
  }

  load(file: ConfigFile, inherited: Standing = file.isChosen ? 'trusted' : 'foreign'): void {
    const standing = this.#isHomeConfig(file.path) ? 'home' : inherited;
    this.#open.push(this.#realPath(file.path));
    for (const line of readConfig(file.path, file.isChosen, this.#invocation.surroundings)) {
      if (line.option === CONFIG) this.#include(line, file.path, standing);
      else if (this.#allows(line, standing)) this.occurrences.push(line);
    }
    this.#open.pop();
  }

  #realPath(file: string): string {
    const location = locate(this.#invocation.surroundings, file);
    try {
      return realpathSync(location);
    } catch {
      return path.resolve(location);
    }
  }

  #isHomeConfig(file: string): boolean {
    return this.#homeConfig !== undefined && this.#realPath(file) === this.#realPath(this.#homeConfig);
  }

  /** An include is looked for beside its config, then in the working directory, then at home. */
  #include({ value, negated, place }: ConfigLine, from: string, standing: Standing): void {
    if (negated || !value) throw new OptionError(`${place}: config needs the name of a file to include`);
    const find = (folder: string): string | undefined => findIn([folder], value, this.#invocation.surroundings);
    const beside = find(path.dirname(from));
    const here = find('.');
    const file = beside ?? here ?? find(this.#home);
    if (file === undefined) throw new OptionError(`${place}: there is no config ${value}`);
    if (this.#open.includes(this.#realPath(file))) throw new OptionError(`${place}: ${value} includes itself`);
    if (++this.#filesRead > MOST_CONFIGS) throw new OptionError(`${place}: more than ${MOST_CONFIGS} includes`);
    const isFromHere = beside === undefined && here !== undefined;
    this.load({ path: file, isChosen: false }, isFromHere ? 'foreign' : standing);
  }

  #allows({ option, negated, place }: ConfigLine, standing: Standing): boolean {
    const skip = (reason: string): boolean => {
      complain(this.#invocation, `${place}: skipped ${option.longs[0]}: ${reason}`);
      return false;
    };
    if (option === TRUST) return standing === 'home' || skip('it counts only in the config at home');
    if (option.source === 'command-line') return skip('it is taken only from the command line');
    if (option.source !== 'trusted' || negated || standing !== 'foreign') return true;
    this.#trustsHere ??= this.#isWorkingDirectoryTrusted();
    return this.#trustsHere || skip(`it runs a program; to allow that, put trust=${this.#realPath('.')} in ~/.ugrep`);
  }

  #isWorkingDirectoryTrusted(): boolean {
    if (this.#homeConfig === undefined) return false;
    const { surroundings } = this.#invocation;
    const here = this.#realPath('.');
    return readConfig(this.#homeConfig, false, surroundings).some(({ option, value }) => {
      if (option !== TRUST || !value) return false;
      const below = path.relative(this.#realPath(path.resolve(this.#home, withHome(value, surroundings))), here);
      return below.split(path.sep)[0] !== '..' && !path.isAbsolute(below);
    });
  }
}

/** The options that these configs give, in order. Throws an `OptionError` that says which line is wrong. */
export function loadConfigs(files: readonly ConfigFile[], invocation: Invocation): Occurrence[] {
  const loader = new ConfigLoader(invocation);
  for (const file of files) loader.load(file);
  return loader.occurrences;
}
