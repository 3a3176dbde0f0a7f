import { types } from 'node:util';
import type { PatternSpec, PatternTerm } from '../pattern/spec.js';

/** Carries `RegExp`s through the option table, which takes only text: each goes in as a placeholder. */
export class RegExpTerms {
  readonly #byPlaceholder = new Map<string, RegExp>();

  /** Leaves any other value as it is. */
  withPlaceholders(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.withPlaceholders(item));
    if (!types.isRegExp(value)) return value;
    const placeholder = `\0RegExp ${this.#byPlaceholder.size}\0`;
    this.#byPlaceholder.set(placeholder, value);
    return placeholder;
  }

  restoreIn(spec: PatternSpec): PatternSpec {
    const restore = (term: PatternTerm): PatternTerm => {
      const regExp = this.#byPlaceholder.get(term.text);
      return regExp ? { ...term, text: regExp.source, flags: regExp.flags, syntax: 'javascript' } : term;
    };
    return { ...spec, clauses: spec.clauses.map((clause) => clause.map(restore)) };
  }
}
