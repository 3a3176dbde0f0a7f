import { parsePerl } from './perl/parse.js';
import type { TermParser } from './term.js';
import { type Node, someNode } from './tree.js';

function testsInputEnds(node: Node): boolean {
  return node.kind === 'assertion' && node.assertion.startsWith('input');
}

/** A Perl pattern under each tool's conventions: ugrep's classes know Unicode, and only it spans lines unasked. */
export const parsePerlTerm: TermParser = (text, options, groupsBefore) => {
  const isUgrep = options.flavor === 'ugrep';
  const { tree, groupNames, unicode, wordChars, namesNewline, namesCr, mentions } = parsePerl(text, {
    ...options,
    unicodeClasses: isUgrep && options.unicode,
    marksInWords: isUgrep,
    multiline: isUgrep || options.multiline,
    newline: isUgrep && options.terminator === 0 ? 'nul' : options.newline,
    impliedNewline: !isUgrep,
    groupsBefore,
  });
  return {
    branches: [{ tree, negative: false }],
    groupNames: groupNames.slice(1),
    spansLines: isUgrep ? namesNewline || someNode(tree, testsInputEnds) : options.multiline,
    namesCr,
    mentions,
    prefersFirst: true,
    wordChars,
    unicode,
  };
};
