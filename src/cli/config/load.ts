// Reads configs, follows their includes, and marks the lines of the untrusted ones.
import path from 'node:path';
import { OptionError } from '../../base/errors.js';
import { withSlashes } from '../../base/location.js';
import { homeOf } from '../../options/home.js';
import { CONFIG, TRUST } from '../../options/table/commands.js';
import type { Invocation } from '../invocation.js';
import { type ConfigFile, DEFAULT_CONFIG, findIn } from './find.js';
import { type ConfigLine, parseConfig, type ParsedLine, readConfigText, warnSkipped } from './parse.js';
import { withPathsFrom } from './project-paths.js';
import { isInside, isTrustedFolder, realPath } from './trust.js';

const MAX_INCLUDES = 100;

/** What a config passes on to the files that it includes. */
interface Standing {
  /** `home` is `~/.ugrep` and what it includes. `trusted` was named by the user, or lies under a `trust=DIR`. */
  readonly level: 'home' | 'trusted' | 'untrusted';
  /** As in `ConfigLine`. */
  readonly folder: string;
}

/** The options that these configs give, in order. Throws an `OptionError` that says which line is wrong. */
export function loadConfigs(files: readonly ConfigFile[], invocation: Invocation): ConfigLine[] {
  const { surroundings } = invocation;
  const home = homeOf(surroundings);
  const homeConfig = realPath(path.join(home, DEFAULT_CONFIG), surroundings);
  const lines: ConfigLine[] = [];
  let includes = 0;

  function standingIn(folder: string): Standing {
    return { level: isTrustedFolder(folder, surroundings) ? 'trusted' : 'untrusted', folder };
  }

  /** `outer` has the real paths of the configs that include this one. */
  function load({ path: file, isNamed }: ConfigFile, given: Standing, outer: (string | undefined)[]): void {
    const real = realPath(file, surroundings);
    const isHome = real !== undefined && real === homeConfig;
    const standing: Standing = isHome ? { level: 'home', folder: '.' } : given;
    const { level, folder } = standing;
    // A message about a bad line quotes it, which would let an untrusted config print part of any file.
    const mayQuote = level !== 'untrusted' || isInside(folder, file, surroundings);
    for (const line of parseConfig(readConfigText(file, isNamed, surroundings), file, mayQuote)) {
      if (line.option === CONFIG) {
        // If a clone links to the config at home, the clone's files must not count as lying beside that config.
        include(line, isHome ? home : path.dirname(file), standing, [...outer, real]);
      } else if (line.option === TRUST && level !== 'home') {
        warnSkipped(line, 'it counts only in the config at home', invocation);
      } else if (line.option.source === 'command-line') {
        warnSkipped(line, 'it is taken only from the command line', invocation);
      } else {
        lines.push(withPathsFrom({ ...line, isUntrusted: level === 'untrusted', folder }, surroundings));
      }
    }
  }

  /** An include is looked for beside its config, then in the working directory, then at home. */
  function include(line: ParsedLine, folder: string, standing: Standing, outer: (string | undefined)[]): void {
    const { value, negated, origin } = line;
    if (negated || !value) throw new OptionError(`${origin}: config needs the name of a file to include`);
    const [beside, here, atHome] = [folder, '.', home].map((where) => findIn([where], value, surroundings));
    const file = (beside ?? here ?? atHome)?.replace(/^-$/, './-');
    if (file === undefined) throw new OptionError(`${origin}: there is no config ${value}`);
    if (outer.includes(realPath(file, surroundings))) throw new OptionError(`${origin}: ${value} includes itself`);
    if (++includes > MAX_INCLUDES) throw new OptionError(`${origin}: more than ${MAX_INCLUDES} includes`);
    load(
      { path: file, isNamed: false },
      beside === undefined && here !== undefined ? standingIn('.') : standing,
      outer,
    );
  }

  for (const file of files) {
    load(file, file.isNamed ? { level: 'trusted', folder: '.' } : standingIn(withSlashes(path.dirname(file.path))), []);
  }
  return lines;
}
