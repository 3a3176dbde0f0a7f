import type { Scope } from '../scope.js';
import type { RuleSet } from './rules.js';

/** Where rules come from, the strongest first. Within one source, the nearest folder's rules are the strongest. */
const SOURCES = ['.rgignore', '.ignore', '.gitignore', 'exclude', 'global', 'extra'] as const;
const DOT = 0x2e;

/** The rules of one ignore file. */
export interface Layer {
  readonly source: (typeof SOURCES)[number];
  readonly rules: RuleSet;
}

/** What the options say about all the paths below one root. */
export interface RootFilters {
  readonly prefix: string;
  readonly overrides: RuleSet | undefined;
  readonly overridesExcludeOthers: boolean;
  /** The rule of an excluded type is negated. */
  readonly types: RuleSet | undefined;
  readonly typesExcludeOthers: boolean;
  readonly showsHidden: boolean;
}

/** ripgrep's filters as they hold in one folder. */
export class RipgrepScope implements Scope {
  readonly filters: RootFilters;
  readonly isInRepository: boolean;
  /** The strongest first. */
  readonly #layers: readonly Layer[];
  readonly #hasRules: boolean;

  constructor(filters: RootFilters, layers: readonly Layer[], isInRepository: boolean) {
    this.filters = filters;
    this.isInRepository = isInRepository;
    this.#layers = layers.toSorted((a, b) => SOURCES.indexOf(a.source) - SOURCES.indexOf(b.source));
    this.#hasRules = layers.length > 0 || filters.overrides !== undefined || filters.types !== undefined;
  }

  /** Adds layers that are nearer than the present ones. */
  with(layers: readonly Layer[]): RipgrepScope {
    return layers.length === 0
      ? this
      : new RipgrepScope(this.filters, [...layers, ...this.#layers], this.isInRepository);
  }

  /** Git's rules from outside a repository end at its top. */
  enterRepository(): RipgrepScope {
    const kept = this.#layers.filter(({ source }) => source !== '.gitignore' && source !== 'exclude');
    return new RipgrepScope(this.filters, kept, true);
  }

  ignoresFile(path: string, name: string): boolean {
    return this.#excludes(path, name, false);
  }

  enterFolder(path: string, name: string): this | 'ignored' {
    return this.#excludes(path, name, true) ? 'ignored' : this;
  }

  #excludes(path: string, name: string, isFolder: boolean): boolean {
    const verdict = this.#hasRules ? this.#verdictOfRules(path, name, isFolder) : undefined;
    return verdict ?? (name.charCodeAt(0) === DOT && !this.filters.showsHidden);
  }

  /** True to exclude, false to include, and undefined if no rule has a say. */
  #verdictOfRules(path: string, name: string, isFolder: boolean): boolean | undefined {
    const { overrides, overridesExcludeOthers, types, typesExcludeOthers } = this.filters;
    const override = overrides?.lastMatch(path, name, isFolder);
    if (override) return override.negated;
    if (overridesExcludeOthers && !isFolder) return true;
    const isIgnored = this.#verdictOfIgnoreFiles(path, name, isFolder);
    if (isIgnored || isFolder || types === undefined) return isIgnored;
    return types.lastMatch(path, name, false)?.negated ?? (typesExcludeOthers || isIgnored);
  }

  #verdictOfIgnoreFiles(path: string, name: string, isFolder: boolean): boolean | undefined {
    for (let at = 0, layer; (layer = this.#layers[at]); at++) {
      const rule = layer.rules.lastMatch(path, name, isFolder);
      if (rule) return !rule.negated;
    }
    return undefined;
  }
}
