// The parser for Perl patterns, as PCRE2 defines them. docs/perl.md lists the differences.
//
// preamble.ts reads the leading settings. sequence.ts then reads alternatives and quantifiers, and calls on groups.ts,
// brackets.ts and escapes.ts for the items. All of them share one `Context`. A pattern that refers to groups is read
// twice, since a reference may come before its group.
import type { ParsedTerm, TermOptions, TermParser } from '../term.js';
import { alternation, concat, isInputEdge, type Node, someNode } from '../tree.js';
import { wordClass } from './classes.js';
import type { Context, Mode } from './context.js';
import { Cursor } from '../cursor.js';
import { GroupTable } from './group-table.js';
import { lookbehindAlternatives, GroupAnalysis } from './group-analysis.js';
import { readPreamble } from './preamble.js';
import { readAlternatives } from './sequence.js';

type PerlOptions = Pick<TermOptions, 'caseless' | 'dotAll' | 'freeSpace' | 'findBlock'>;

const MAX_FIXED_LOOKBEHIND = 65535;
const MAX_VARIABLE_LOOKBEHIND = 255;

/** Reads a pattern in the mode that the dialect's behaviour calls for. */
export const parsePerlTerm: TermParser = (text, options, groupsBefore) => {
  const { behavior, unicode, terminator, multiline, newline = 'lf' } = options;
  const { perlClassesAreUnicode, newlineSpansLines } = behavior;
  const mode: Mode = {
    unicode,
    terminator,
    unicodeClasses: perlClassesAreUnicode && unicode,
    marksInWords: perlClassesAreUnicode,
    wholeInput: newlineSpansLines || multiline,
    newline: newlineSpansLines && terminator === 0 ? 'nul' : newline,
    impliedNewline: !newlineSpansLines,
  };
  const term = parsePerl(text, mode, options, groupsBefore);
  return newlineSpansLines ? term : { ...term, spansLines: multiline };
};

/** The result has one branch, and spans lines if the pattern names a newline or an edge of the input. */
export function parsePerl(text: string, given: Mode, options: PerlOptions, groupsBefore = 0): ParsedTerm {
  const { mode, directives, source, length } = readPreamble(text, given);
  const { caseless, dotAll, freeSpace, findBlock } = options;
  const flags = { caseless, multiline: mode.wholeInput, dotAll, freeSpace };
  const read = (complete?: GroupTable): [Node, Context] => {
    const cursor = new Cursor(source);
    const groups = new GroupTable(cursor, groupsBefore, complete);
    const mentions = { ranges: [], classNames: [] };
    const context: Context = { cursor, mode, groups, lookbehinds: [], flags, depth: 0, mentions, findBlock };
    cursor.index = length;
    const tree = alternation(readAlternatives(context));
    if (!cursor.atEnd) cursor.fail('unmatched )');
    return [tree, context];
  };
  const draft = read();
  const [tree, context] = draft[1].groups.hasReferences ? read(draft[1].groups) : draft;
  checkLookbehinds(tree, context);
  return {
    branches: [{ tree: concat([...directives, tree]), negative: false }],
    groupNames: context.groups.names.slice(1),
    prefersFirst: true,
    unicode: mode.unicode,
    wordChars: wordClass(mode),
    mentions: context.mentions,
    spansLines: context.namesNewline || someNode(tree, isInputEdge),
    namesCr: context.namesCr || mode.newline !== 'lf',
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
