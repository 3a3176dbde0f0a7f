// The parser for Perl patterns, as PCRE2 defines them. docs/perl.md lists the differences.
//
// preamble.ts reads the leading settings. sequence.ts then reads alternatives and quantifiers, and calls on groups.ts,
// brackets.ts and escapes.ts for the items. All of them share one `Context`. A pattern that refers to groups is read
// twice, since a reference may come before its group.
import type { CharSet } from '../char-set.js';
import type { Mentions } from '../term.js';
import { alternation, concat, type Node } from '../tree.js';
import { wordClass } from './classes.js';
import type { Context, Mode } from './context.js';
import { Cursor } from '../cursor.js';
import { GroupTable } from './group-table.js';
import type { PerlOptions } from './options.js';
import { lookbehindAlternatives, GroupAnalysis } from './group-analysis.js';
import { readPreamble } from './preamble.js';
import { readAlternatives } from './sequence.js';

export interface PerlPattern {
  readonly tree: Node;
  /** By the pattern's own group numbers, from 0. */
  readonly groupNames: readonly (string | undefined)[];
  /** As in the options, unless the pattern starts with `(*UTF)`. */
  readonly unicode: boolean;
  readonly wordChars: CharSet;
  /** The pattern spells out the terminator, as `\n`, `\R` and `(?s).` do. */
  readonly namesNewline: boolean;
  /** It spells out a CR, or chooses its own kind of newline. */
  readonly namesCr: boolean;
  readonly mentions: Mentions;
}

const MAX_FIXED_LOOKBEHIND = 65535;
const MAX_VARIABLE_LOOKBEHIND = 255;

/** Throws a `PatternError` for what is malformed or not supported. */
export function parsePerl(text: string, options: PerlOptions): PerlPattern {
  const { mode, directives, source, length } = readPreamble(text, options);
  const read = (complete?: GroupTable): [Node, Context] => {
    const context = createContext(new Cursor(source), mode, options, complete);
    context.cursor.index = length;
    const tree = alternation(readAlternatives(context));
    if (!context.cursor.atEnd) context.cursor.fail('unmatched )');
    return [tree, context];
  };
  const draft = read();
  const [tree, context] = draft[1].groups.hasReferences ? read(draft[1].groups) : draft;
  checkLookbehinds(tree, context);
  return {
    tree: concat([...directives, tree]),
    groupNames: context.groups.names,
    unicode: mode.unicode,
    wordChars: wordClass(mode),
    mentions: context.mentions,
    namesNewline: context.namesNewline,
    namesCr: context.namesCr || mode.newline !== 'lf',
  };
}

function createContext(cursor: Cursor, mode: Mode, options: PerlOptions, complete?: GroupTable): Context {
  const { caseless, multiline, dotAll, freeSpace, groupsBefore = 0 } = options;
  const unset = { freeSpaceInBrackets: false, noAutoCapture: false, duplicateNames: false, ungreedy: false };
  return {
    cursor,
    mode,
    groups: new GroupTable(cursor, groupsBefore, complete),
    lookbehinds: [],
    flags: { caseless, multiline, dotAll, freeSpace, ...unset },
    quoting: false,
    depth: 0,
    lookDepth: 0,
    namesNewline: false,
    namesCr: false,
    mentions: { ranges: [], classNames: [] },
    findBlock: options.findBlock,
  };
}

function checkLookbehinds(tree: Node, { cursor, lookbehinds }: Context): void {
  if (lookbehinds.length === 0) return;
  const analysis = new GroupAnalysis(tree);
  for (const { item, position } of lookbehinds) {
    for (const alternative of lookbehindAlternatives(item)) {
      const { min, max } = analysis.lengthOf(alternative);
      const limit = min === max ? MAX_FIXED_LOOKBEHIND : MAX_VARIABLE_LOOKBEHIND;
      if (max > limit) cursor.refuse(`a lookbehind that can be longer than ${limit} characters`, position);
    }
  }
}
