// This folder applies ripgrep's filters, in which globs, ignore files, types and hidden names form one ranking. The
// loader reads the ignore files, a `RuleSet` matches one list of rules, and a `RipgrepScope` ranks those of a folder.
import { dirname, join, sep } from 'node:path';
import { describeError, errorCode, LimitError } from '../../../base/errors.js';
import { namesAmong, namesLookedFor } from '../../ignore-names.js';
import type { Entry, Listing } from '../../listing.js';
import { ignoringSystemErrors, prefixWithin } from '../../../base/location.js';
import { PathBase } from '../../path-base.js';
import type { ScopeLoader } from '../scope.js';
import type { RipgrepRules, WalkHooks, WalkSpec } from '../../spec.js';
import { globalExcludesPath, linkedExcludesPath } from './git-files.js';
import { baseOfWorkingDirectory, Overrides } from './overrides.js';
import { parseIgnoreFile, type Rule, type RuleSet, ruleSetOf, ruleSetOfTypes } from './rules.js';
import { type Layer, RipgrepScope } from './scope.js';

type Report = WalkHooks['notify'];

export class RipgrepLoader implements ScopeLoader {
  readonly #spec: WalkSpec;
  readonly #options: RipgrepRules;
  readonly #listing: Listing;
  readonly #warn: Report;
  readonly #notify: Report;
  readonly #names: readonly string[];
  readonly #cwd: string | undefined;
  readonly #overrides: Overrides;
  readonly #types: RuleSet | undefined;
  /** The rules of each --ignore-file, the strongest first. */
  readonly #extraRules: readonly (readonly Rule[])[];
  readonly #globalRules: readonly Rule[];

  /** Throws an `OptionError` for a bad glob among the options. */
  constructor(spec: WalkSpec, options: RipgrepRules, listing: Listing, hooks: WalkHooks) {
    this.#spec = spec;
    this.#options = options;
    this.#listing = listing;
    this.#warn = hooks.warn;
    this.#notify = options.reportsIgnoreErrors ? hooks.notify : undefined;
    this.#names = namesLookedFor(spec);
    this.#cwd = listing.realPath('');
    this.#overrides = new Overrides(options.overrides, spec.cwd);
    this.#types = options.types.length > 0 ? ruleSetOfTypes(options.types) : undefined;
    this.#extraRules = options.extraFiles.map((path) => this.#readNamedFile(path)).reverse();
    const global = options.globalExcludes ? globalExcludesPath(spec.gitEnvironment) : undefined;
    this.#globalRules = global === undefined ? [] : this.#readFoundFile(global, undefined);
  }

  scopeAbove(prefix: string): RipgrepScope {
    const { types, requiresGit, parents } = this.#options;
    const filters = {
      prefix,
      overrides: this.#overrides.below(prefix),
      overridesExcludeOthers: this.#overrides.excludesOtherFiles,
      types: this.#types,
      typesExcludeOthers: types.some(({ action }) => action === 'include'),
      showsHidden: this.#spec.hidden,
    };
    const base = baseOfWorkingDirectory(prefix, this.#cwd);
    let scope = new RipgrepScope(
      filters,
      this.#extraRules.flatMap((rules) => layerOf('extra', rules, base)),
      false,
    );
    if (!requiresGit) scope = this.#enterRepository(scope);
    const root = this.#listing.realPath(prefix);
    for (const parent of root === undefined ? [] : ancestorsOf(root)) {
      const folder = join(parent, sep);
      if (requiresGit && this.#isRepository(folder, this.#names)) scope = this.#enterRepository(scope);
      if (!parents) continue;
      // In ripgrep, a bad line is an error in a parent's file, and only a notice in any other.
      scope = this.#addFiles(
        scope,
        folder,
        this.#names,
        new PathBase(prefix, prefixWithin(parent, root) ?? ''),
        this.#warn,
      );
    }
    return scope;
  }

  scopeInside(above: RipgrepScope, prefix: string, entries: readonly Entry[]): RipgrepScope {
    const names = namesAmong(entries, this.#names);
    if (names.length === 0) return above;
    const scope = this.#isRepository(prefix, names) ? this.#enterRepository(above) : above;
    const folder = above.filters.prefix === '' ? `./${prefix}` : prefix;
    return this.#addFiles(scope, folder, names, new PathBase(prefix, ''), this.#notify);
  }

  /** `names` are those that the folder may hold. */
  #isRepository(folder: string, names: readonly string[]): boolean {
    const has = (name: string): boolean =>
      names.includes(name) && ignoringSystemErrors(() => this.#listing.stat(folder + name)) !== undefined;
    // If no repository is required, ripgrep does not see where one of git's begins.
    return (this.#options.requiresGit && has('.git')) || has('.jj');
  }

  #enterRepository(outer: RipgrepScope): RipgrepScope {
    if (outer.isInRepository) return outer.enterRepository();
    const base = baseOfWorkingDirectory(outer.filters.prefix, this.#cwd);
    return outer.enterRepository().with(layerOf('global', this.#globalRules, base));
  }

  #addFiles(
    outer: RipgrepScope,
    folder: string,
    names: readonly string[],
    base: PathBase,
    report: Report,
  ): RipgrepScope {
    const layers = names.flatMap((name) => {
      if (name === '.rgignore' || name === '.ignore' || (name === '.gitignore' && outer.isInRepository)) {
        return layerOf(name, this.#readFoundFile(folder + name, report), base);
      }
      if (name !== '.git' || !this.#options.gitExclude) return [];
      const top = this.#options.requiresGit ? this.#listing.realPath(folder) : undefined;
      const path = (top && linkedExcludesPath(top, this.#cwd ?? top)) ?? `${folder}.git/info/exclude`;
      return layerOf('exclude', this.#readFoundFile(path, report), base);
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

function layerOf(source: Layer['source'], rules: readonly Rule[], base: PathBase): Layer[] {
  return rules.length === 0 ? [] : [{ source, rules: ruleSetOf(rules, base) }];
}

/** The outermost first. */
function ancestorsOf(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [...ancestorsOf(parent), parent];
}
