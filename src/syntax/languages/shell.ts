import { escapeRegex, Lexer } from '../lexer.js';
import { type Language, namesAfter } from '../outline.js';

const EXPANSION = String.raw`\\.|(?<code>\$[({]|\x60)|(?<name>\$\w+)`;

/** Nothing is expanded if the label is quoted. */
function insideHereDocument({ groups = {} }: RegExpExecArray): RegExp {
  const end = String.raw`(?<end>^\t*${escapeRegex(groups.label)}\r?$)`;
  return new RegExp(groups.quote ? end : `${end}|${EXPANSION}`, 'gm');
}

/** After `((` or before `))`, `<<` is a shift. */
const NO_SHIFT = String.raw`(?<!\(\((?:(?!\)\)).){0,200})(?![^\n(]{0,200}\)\))`;
const LABEL = String.raw`(?<quote>["'\\]?)(?<label>(?<=["'])[^"'\n]+|[a-zA-Z_!-][\w!.-]*)["']?`;

const lexer = new Lexer([
  { open: /#(?<![^\s;&|(]#|\$\{[^}\n]{1,200}#)[^\n]*/, is: 'comments' },
  { open: /\\[^\r\n]/, is: 'escaped' },
  { open: /"/, inside: new RegExp(`${EXPANSION}|(?<end>")`, 'g') },
  { open: /'(?<=\$')/, inside: /\\.|(?<end>')/g },
  { open: /'[^']*'?/ },
  {
    open: new RegExp(String.raw`<(?<!<<)<${NO_SHIFT}-?[ \t]*${LABEL}`),
    inside: insideHereDocument,
    isHereDocument: true,
  },
]);

/** What stands before the name of a function or of a constant. */
const DEFINED_NAME = /^[ \t]*(?:function[ \t]+|(?=[\w:.-]+[ \t]*\(\)))|^(?:readonly|declare -r)[ \t]+/gm;

export const shell: Language = { lexer, names: namesAfter(DEFINED_NAME, lexer), name: /[\w:.-]+/y };
