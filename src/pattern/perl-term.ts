import { parsePerl } from './perl/parse.js';
import type { TermParser } from './term.js';
import { type Node, someNode } from './tree.js';

function testsInputEnds(node: Node): boolean {
  return node.kind === 'assertion' && node.assertion.startsWith('input');
}

/** Adapts the Perl parser to `TermParser`, with the options that the dialect's behaviour calls for. */
export const parsePerlTerm: TermParser = (text, options, groupsBefore) => {
  const { perlClassesAreUnicode, newlineSpansLines } = options.behavior;
  const { tree, groupNames, unicode, wordChars, namesNewline, namesCr, mentions } = parsePerl(text, {
    ...options,
    unicodeClasses: perlClassesAreUnicode && options.unicode,
    marksInWords: perlClassesAreUnicode,
    multiline: newlineSpansLines || options.multiline,
    newline: newlineSpansLines && options.terminator === 0 ? 'nul' : options.newline,
    impliedNewline: !newlineSpansLines,
    groupsBefore,
  });
  return {
    branches: [{ tree, negative: false }],
    groupNames: groupNames.slice(1),
    spansLines: newlineSpansLines ? namesNewline || someNode(tree, testsInputEnds) : options.multiline,
    namesCr,
    mentions,
    prefersFirst: true,
    wordChars,
    unicode,
  };
};
