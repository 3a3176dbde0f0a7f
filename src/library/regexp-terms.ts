import { types } from 'node:util';
import type { PatternSpec, PatternTerm } from '../pattern/spec.js';

/** An LF in a pattern finds both kinds of line end. Only a pattern of nothing but line ends means its CRs. */
export function withoutCrs(pattern: string): string {
  return /[^\r\n]/.test(pattern) ? pattern.replaceAll('\r\n', '\n') : pattern;
}

/** Carries `RegExp`s through the option table, which takes only text: each goes in as a placeholder. */
export class RegExpTerms {
  readonly #byPlaceholder = new Map<string, RegExp>();
  readonly #areIdentifiers: boolean;

  /** Under `keepCase`, a `RegExp` stands for the identifier that is its source. */
  constructor(areIdentifiers = false) {
    this.#areIdentifiers = areIdentifiers;
  }

  withPlaceholders(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.withPlaceholders(item));
    if (!types.isRegExp(value)) return typeof value === 'string' ? withoutCrs(value) : value;
    if (this.#areIdentifiers) return value.source;
    const placeholder = `\0RegExp ${this.#byPlaceholder.size}\0`;
    this.#byPlaceholder.set(placeholder, value);
    return placeholder;
  }

  restoreIn(spec: PatternSpec): PatternSpec {
    const restore = (term: PatternTerm): PatternTerm => {
      const regExp = this.#byPlaceholder.get(term.text);
      return regExp ? { ...term, text: regExp.source, flags: regExp.flags, syntax: 'javascript' } : term;
    };
    // A string is one pattern, line breaks included.
    const behavior = { ...spec.behavior, splitsAtNewlines: false };
    return { ...spec, behavior, clauses: spec.clauses.map((clause) => clause.map(restore)) };
  }
}
