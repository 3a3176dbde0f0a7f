// Reads configs, follows their includes, and marks the lines of the untrusted ones.
import path from 'node:path';
import { OptionError } from '../../base/errors.js';
import { withSlashes } from '../../base/location.js';
import { homeOf } from '../../options/home.js';
import type { Surroundings } from '../../options/surroundings.js';
import { CONFIG, TRUST } from '../../options/table/commands.js';
import type { Invocation } from '../invocation.js';
import { findIn, type ConfigFile } from './find.js';
import { parseConfig, readConfigText, warnSkipped, type ConfigLine, type ParsedLine } from './parse.js';
import { withPathsFrom } from './project-paths.js';
import { findHomeConfig, isInside, isTrustedFolder, realPath } from './trust.js';

const MAX_INCLUDES = 100;

/** `home` is `~/.ugrep` and what it includes. `trusted` was named by the user, or lies under a `trust=DIR`. */
type TrustLevel = 'home' | 'trusted' | 'untrusted';

/** What a config passes on to the files that it includes. */
interface Standing {
  readonly level: TrustLevel;
  /** As in `ConfigLine`. */
  readonly folder: string;
}

class ConfigLoader {
  readonly lines: ConfigLine[] = [];
  readonly #invocation: Invocation;
  readonly #surroundings: Surroundings;
  readonly #homeConfig?: string;
  /** The real paths of the configs that are being read, outermost first. */
  readonly #open: (string | undefined)[] = [];
  #includes = 0;

  constructor(invocation: Invocation) {
    this.#invocation = invocation;
    this.#surroundings = invocation.surroundings;
    this.#homeConfig = findHomeConfig(this.#surroundings);
  }

  /** Without `inherited`, the file was named, or found in the project or at home. */
  load(file: ConfigFile, inherited?: Standing): void {
    const real = realPath(file.path, this.#surroundings);
    const isHome = this.#homeConfig !== undefined && real === realPath(this.#homeConfig, this.#surroundings);
    const standing: Standing = isHome ? { level: 'home', folder: '.' } : (inherited ?? this.#standingOf(file));
    // If a clone links to the config at home, the clone's files must not count as lying beside that config.
    const folder = isHome ? homeOf(this.#surroundings) : path.dirname(file.path);
    this.#open.push(real);
    for (const line of this.#read(file, standing)) {
      if (line.option === CONFIG) this.#include(line, folder, standing);
      else this.#add(line, standing);
    }
    this.#open.pop();
  }

  #standingOf({ path: file, isNamed }: ConfigFile): Standing {
    return isNamed ? { level: 'trusted', folder: '.' } : this.#standingIn(withSlashes(path.dirname(file)));
  }

  #standingIn(folder: string): Standing {
    return { level: isTrustedFolder(folder, this.#surroundings) ? 'trusted' : 'untrusted', folder };
  }

  /** A message about a bad line quotes it, which would let an untrusted config print part of any file. */
  #read(file: ConfigFile, { level, folder }: Standing): ParsedLine[] {
    const text = readConfigText(file.path, file.isNamed, this.#surroundings);
    const mayQuote = level !== 'untrusted' || isInside(folder, file.path, this.#surroundings);
    return parseConfig(text, file.path, mayQuote);
  }

  /** An include is looked for beside its config, then in the working directory, then at home. */
  #include({ value, negated, origin }: ParsedLine, folder: string, standing: Standing): void {
    if (negated || !value) throw new OptionError(`${origin}: config needs the name of a file to include`);
    const find = (where: string): string | undefined => findIn([where], value, this.#surroundings);
    const beside = find(folder);
    const here = find('.');
    const found = beside ?? here ?? find(homeOf(this.#surroundings));
    if (found === undefined) throw new OptionError(`${origin}: there is no config ${value}`);
    const file = found === '-' ? './-' : found;
    if (this.#open.includes(realPath(file, this.#surroundings))) {
      throw new OptionError(`${origin}: ${value} includes itself`);
    }
    if (++this.#includes > MAX_INCLUDES) throw new OptionError(`${origin}: more than ${MAX_INCLUDES} includes`);
    const isFromHere = beside === undefined && here !== undefined;
    this.load({ path: file, isNamed: false }, isFromHere ? this.#standingIn('.') : standing);
  }

  #add(line: ParsedLine, { level, folder }: Standing): void {
    if (line.option === TRUST && level !== 'home') {
      warnSkipped(line, 'it counts only in the config at home', this.#invocation);
    } else if (line.option.source === 'command-line') {
      warnSkipped(line, 'it is taken only from the command line', this.#invocation);
    } else {
      this.lines.push(withPathsFrom({ ...line, isUntrusted: level === 'untrusted', folder }, this.#surroundings));
    }
  }
}

/** The options that these configs give, in order. Throws an `OptionError` that says which line is wrong. */
export function loadConfigs(files: readonly ConfigFile[], invocation: Invocation): ConfigLine[] {
  const loader = new ConfigLoader(invocation);
  for (const file of files) loader.load(file);
  return loader.lines;
}
