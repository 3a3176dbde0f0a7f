import { Lexer } from '../lexer.js';
import { type Language, namesAfter } from '../outline.js';

const EXPANSION = String.raw`\\.|(?<code>\$[({]|\x60)|(?<name>\$\w+)`;

/** Nothing is expanded if the label is quoted. */
function insideHereDocument({ groups = {} }: RegExpExecArray): RegExp {
  return new RegExp(String.raw`(?<end>^\t*${groups.label}\r?$)${groups.quote ? '' : `|${EXPANSION}`}`, 'gm');
}

const lexer = new Lexer([
  { open: /#(?<![^\s;&|(]#)[^\n]*/, is: 'comments' },
  { open: /\\[^\r\n]/, is: 'escaped' },
  { open: /"/, inside: new RegExp(`${EXPANSION}|(?<end>")`, 'g') },
  { open: /'(?<=\$')/, inside: /\\.|(?<end>')/g },
  { open: /'[^']*'?/ },
  {
    // In `(( a << b ))` it is a shift.
    open: /<(?<!<<)<-?[ \t]*(?<quote>["'\\]?)(?<label>[a-zA-Z_!-][\w!-]*)["']?(?![^\n(]{0,200}\)\))/,
    inside: insideHereDocument,
    isHereDocument: true,
  },
]);

/** What stands before the name of a function or of a constant. */
const DEFINED_NAME = /^[ \t]*(?:function[ \t]+|(?=[\w:.-]+[ \t]*\(\)))|^(?:readonly|declare -r)[ \t]+/gm;

export const shell: Language = { lexer, names: namesAfter(DEFINED_NAME, lexer), name: /[\w:.-]+/y };
