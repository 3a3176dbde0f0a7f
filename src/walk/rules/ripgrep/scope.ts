import { type Layer, type Scope, verdictOf } from '../scope.js';
import type { Filter } from './rules.js';

/** Where rules come from, the strongest first. Within one source, the nearest folder's rules are the strongest. */
const SOURCES = ['.rgignore', '.ignore', '.gitignore', 'exclude', 'global', 'extra'] as const;

export interface RankedLayer extends Layer {
  readonly source: (typeof SOURCES)[number];
}

/** What is the same in every folder. */
export interface Filters {
  readonly overrides: Filter | undefined;
  readonly types: Filter | undefined;
  /** Git's global excludes, which hold in any repository. */
  readonly global: readonly RankedLayer[];
  readonly showsHidden: boolean;
}

/** ripgrep's filters as they hold in one folder. */
export class RipgrepScope implements Scope {
  readonly isInRepository: boolean;
  readonly #filters: Filters;
  /** The strongest first. */
  readonly #layers: readonly RankedLayer[];

  constructor(filters: Filters, layers: readonly RankedLayer[], isInRepository: boolean) {
    this.isInRepository = isInRepository;
    this.#filters = filters;
    this.#layers = layers.toSorted((a, b) => SOURCES.indexOf(a.source) - SOURCES.indexOf(b.source));
  }

  /** Adds layers that are nearer than the present ones. */
  with(layers: readonly RankedLayer[]): RipgrepScope {
    return new RipgrepScope(this.#filters, [...layers, ...this.#layers], this.isInRepository);
  }

  /** Git's rules from outside a repository end at its top. */
  enterRepository(): RipgrepScope {
    const kept = this.#layers.filter(({ source }) => source !== '.gitignore' && source !== 'exclude');
    return new RipgrepScope(this.#filters, this.isInRepository ? kept : [...kept, ...this.#filters.global], true);
  }

  ignoresFile(path: string, name: string): boolean {
    return this.#excludes(path, name, false);
  }

  enterFolder(path: string, name: string): this | 'ignored' {
    return this.#excludes(path, name, true) ? 'ignored' : this;
  }

  #excludes(path: string, name: string, isFolder: boolean): boolean {
    const { overrides, types, showsHidden } = this.#filters;
    const override = overrides?.(path, name, isFolder);
    if (override !== undefined) return override;
    const isIgnored = verdictOf(this.#layers, path, name, isFolder);
    const byType = isIgnored || isFolder ? undefined : types?.(path, name, false);
    return byType ?? isIgnored ?? (name[0] === '.' && !showsHidden);
  }
}
