import { CR, STRAY_BASE } from '../../base/utf8.js';
import { ANYTHING, caseless, type CharSet, complement, range, single, union, without } from '../char-set.js';
import type { Mentions, TermOptions } from '../term.js';
import type { ClassOptions } from './classes.js';

/** The flags that a pattern can change as it goes, with `(?i)` and the like. */
export interface Flags {
  readonly caseless: boolean;
  readonly dotAll: boolean;
  readonly freeSpace: boolean;
}

/** Builds character sets under the current flags, and records what the pattern names, such as a terminator or a CR. */
export class SetBuilder implements ClassOptions {
  readonly hasExtensions: boolean;
  readonly usesLibcClasses: boolean;
  readonly unicode: boolean;
  readonly terminator: number;
  readonly findBlock: TermOptions['findBlock'];
  readonly mentions: Mentions = { ranges: [], classNames: [] };
  flags: Flags;
  spansLines = false;
  namesCr = false;

  constructor(options: TermOptions) {
    this.hasExtensions = options.behavior.hasRegexExtensions;
    this.usesLibcClasses = options.behavior.usesLibcClasses;
    this.unicode = options.unicode;
    this.terminator = options.terminator;
    this.findBlock = options.findBlock;
    this.flags = options;
  }

  /** The set for a character or range that the pattern lists. Only such a set can make a match span lines. */
  listed(first: number, last = first): CharSet {
    if (first <= this.terminator && this.terminator <= last) this.spansLines = true;
    if (first <= CR && CR <= last) this.namesCr = true;
    this.mentions.ranges.push([first, last]);
    return range(first, last);
  }

  folded(set: CharSet): CharSet {
    return this.flags.caseless ? caseless(set, this.unicode) : set;
  }

  /** The set for a named class such as `\s`, which never matches the terminator. */
  named(name: string, set: CharSet, negated: boolean): CharSet {
    this.mentions.classNames.push(negated ? `^${name}` : name);
    return negated ? this.negated(set) : without(set, single(this.terminator));
  }

  /** Case is folded before the complement is taken, so that `[^a]` refuses `A` too under -i. */
  negated(set: CharSet): CharSet {
    return complement(union(this.folded(set), this.#alwaysExcluded()));
  }

  dot(): CharSet {
    if (!this.flags.dotAll) return complement(this.#alwaysExcluded());
    this.spansLines = true;
    return ANYTHING;
  }

  /** What `.` and a negated set never match. To the C library, that includes bytes that are not valid UTF-8. */
  #alwaysExcluded(): CharSet {
    const terminator = single(this.terminator);
    return this.usesLibcClasses && this.unicode
      ? union(terminator, range(STRAY_BASE + 0x80, STRAY_BASE + 0xff))
      : terminator;
  }
}
