// This folder applies ripgrep's filters, in which globs, ignore files, types and hidden names form one ranking. The
// loader reads the ignore files, `rules.ts` matches one list of rules, and a `RipgrepScope` ranks those of a folder.
import { dirname, join, resolve, sep } from 'node:path';
import { describeError, errorCode, LimitError } from '../../../base/errors.js';
import { ignoringSystemErrors, prefixWithin } from '../../../base/location.js';
import { SYSTEM_CONFIG, userFilesOf } from '../../../git/config.js';
import { readLines } from '../../../git/lines.js';
import { type Rebase, rebasing } from '../../folder.js';
import { namesAmong, namesLookedFor } from '../../ignore-names.js';
import type { Entry, Listing } from '../../listing.js';
import type { RipgrepRules, WalkHooks, WalkSpec } from '../../spec.js';
import type { ScopeLoader } from '../scope.js';
import {
  filterOfOverrides,
  filterOfTypes,
  fromWorkingDirectory,
  parseIgnoreFile,
  type Rule,
  ruleSetOf,
} from './rules.js';
import { type RankedLayer, RipgrepScope } from './scope.js';

type Report = WalkHooks['notify'];

const EXCLUDES_FILE = /^\s*excludesfile\s*=\s*"?\s*(\S+?)\s*"?\s*$/i;

export class RipgrepLoader implements ScopeLoader {
  readonly #options: RipgrepRules;
  readonly #listing: Listing;
  readonly #warn: Report;
  readonly #notify: Report;
  readonly #names: readonly string[];
  /** What messages put before the path of a file that the walk finds. */
  readonly #dot: string;
  /** What holds outside all folders. */
  readonly #outermost: RipgrepScope;

  /** Throws an `OptionError` for a bad glob among the options. */
  constructor(spec: WalkSpec, options: RipgrepRules, listing: Listing, hooks: WalkHooks) {
    this.#options = options;
    this.#listing = listing;
    this.#warn = hooks.warn;
    this.#notify = options.reportsIgnoreErrors ? hooks.notify : undefined;
    this.#names = namesLookedFor(spec);
    this.#dot = spec.roots[0] === '' ? './' : '';
    const rebase = fromWorkingDirectory(listing.realPath(''));
    const globalFile = options.globalExcludes ? globalExcludesPath(spec.gitEnvironment) : undefined;
    const filters = {
      overrides: filterOfOverrides(options.overrides, spec.cwd),
      types: filterOfTypes(options.types),
      global: globalFile ? layerOf('global', this.#readFoundFile(globalFile, undefined), rebase) : [],
      showsHidden: spec.hidden,
    };
    const extra = options.extraFiles.flatMap((path) => layerOf('extra', this.#readNamedFile(path), rebase));
    this.#outermost = new RipgrepScope(filters, extra.reverse(), false);
  }

  scopeAbove(prefix: string): RipgrepScope {
    const { requiresGit, parents } = this.#options;
    let scope = requiresGit ? this.#outermost : this.#outermost.enterRepository();
    const root = this.#listing.realPath(prefix);
    for (const parent of root === undefined ? [] : ancestorsOf(root)) {
      const folder = join(parent, sep);
      if (requiresGit && this.#isRepository(folder, this.#names)) scope = scope.enterRepository();
      const rebase = rebasing(prefix, prefixWithin(parent, root) ?? '');
      // In ripgrep, a bad line is an error in a parent's file, and only a notice in any other.
      if (parents) scope = this.#addFiles(scope, folder, this.#names, rebase, this.#warn);
    }
    return scope;
  }

  scopeInside(above: RipgrepScope, prefix: string, entries: readonly Entry[]): RipgrepScope {
    const names = namesAmong(entries, this.#names);
    if (names.length === 0) return above;
    const scope = this.#isRepository(prefix, names) ? above.enterRepository() : above;
    return this.#addFiles(scope, this.#dot + prefix, names, rebasing(prefix, ''), this.#notify);
  }

  /** `names` are those that the folder may hold. */
  #isRepository(folder: string, names: readonly string[]): boolean {
    const has = (name: string): boolean =>
      names.includes(name) && ignoringSystemErrors(() => this.#listing.stat(folder + name)) !== undefined;
    // If no repository is required, ripgrep does not see where one of git's begins.
    return (this.#options.requiresGit && has('.git')) || has('.jj');
  }

  #addFiles(
    outer: RipgrepScope,
    folder: string,
    names: readonly string[],
    rebase: Rebase,
    report: Report,
  ): RipgrepScope {
    const layers = names.flatMap((name) => {
      if (name === '.rgignore' || name === '.ignore' || (name === '.gitignore' && outer.isInRepository)) {
        return layerOf(name, this.#readFoundFile(folder + name, report), rebase);
      }
      if (name !== '.git' || !this.#options.gitExclude) return [];
      const top = this.#options.requiresGit ? this.#listing.realPath(folder) : undefined;
      const path = (top && linkedExcludesPath(top, this.#listing.realPath('') ?? top)) ?? `${folder}.git/info/exclude`;
      return layerOf('exclude', this.#readFoundFile(path, report), rebase);
    });
    return outer.with(layers);
  }

  /** Only a regular file is read, since a FIFO or a device may never end. As in ripgrep, it need not be readable. */
  #readFoundFile(path: string, report: Report): readonly Rule[] {
    const read = (): readonly Rule[] => this.#read(path, this.#options.caseless, report);
    return ignoringSystemErrors(() => (this.#listing.stat(path).isFile() ? read() : [])) ?? [];
  }

  #readNamedFile(path: string): readonly Rule[] {
    try {
      return this.#read(path, false, this.#notify);
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      this.#notify?.({ path, message: describeError(error) });
      return [];
    }
  }

  #read(path: string, caseless: boolean, report: Report): readonly Rule[] {
    try {
      const { rules, faults } = parseIgnoreFile(this.#listing.read(path), caseless);
      if (faults.length > 0) report?.({ path, message: faults.join(`\n${path}: `) });
      return rules;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      report?.({ path, message: error.message });
      return [];
    }
  }
}

function layerOf(source: RankedLayer['source'], rules: readonly Rule[], rebase: Rebase): RankedLayer[] {
  return rules.length === 0 ? [] : [{ source, rules: ruleSetOf(rules, rebase) }];
}

/** The outermost first. */
function ancestorsOf(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [...ancestorsOf(parent), parent];
}

/** Unlike git, ripgrep follows no includes, reads no repository's config, and takes the first value that it finds. */
function globalExcludesPath(environment: WalkSpec['gitEnvironment']): string | undefined {
  const { home, configs, excludes } = userFilesOf(environment);
  const { GIT_CONFIG_GLOBAL, GIT_CONFIG_SYSTEM } = environment;
  const files = [GIT_CONFIG_GLOBAL, ...configs.toReversed(), GIT_CONFIG_SYSTEM || SYSTEM_CONFIG];
  const lines = files.flatMap((file) => (file ? readLines(file) : []));
  const path = lines.map((line) => EXCLUDES_FILE.exec(line)?.[1]).find(Boolean);
  return path?.replace(/^~/, () => home ?? '~') ?? excludes;
}

/**
 * The excludes of the linked work tree at `top`, whose `.git` is a file. Undefined for any other kind of folder.
 * Unlike git, ripgrep follows a relative path from the working directory, except a `commondir` that starts with a dot.
 */
function linkedExcludesPath(top: string, cwd: string): string | undefined {
  const target = /^gitdir: (.+)/.exec(readLines(join(top, '.git'))[0] ?? '')?.[1];
  if (target === undefined) return undefined;
  const gitFolder = resolve(cwd, target);
  const common = readLines(join(gitFolder, 'commondir')).at(0);
  return common ? resolve(common.startsWith('.') ? gitFolder : cwd, common, 'info/exclude') : undefined;
}
