// Pairs each `end` with the keyword that it closes.
import { escapeRegex, HASH_COMMENT, Lexer } from '../lexer.js';
import { type Definition, type Language, namesAfter } from '../outline.js';
import type { Code } from '../regions.js';

const CLOSERS: Readonly<Record<string, string | undefined>> = { '(': ')', '[': ']', '{': '}', '<': '>' };
/** What stands before a place where a value starts, so that `/`, `%` or `?` there is no operator. */
const BEFORE_VALUE = String.raw`(?:(?:^|[\n(,=[{!&|?:;~]|=>| [-+*/<]+ |\b(?:if|elsif|unless|when|while|until|and|or|not|return|then))[ \t]*)`;

const INTERPOLATION = String.raw`(?<code>#\{)|(?<name>#(?:@@?|\$)[a-zA-Z_]\w*)`;

function expanding(end: string): RegExp {
  return new RegExp(String.raw`\\[^]|${INTERPOLATION}|(?<end>${end})`, 'g');
}

/** `sign` opens a literal where a value starts, or as the first argument of a call without parentheses. */
function opening(sign: string, rest: string): RegExp {
  return new RegExp(String.raw`${sign}(?:(?<=${BEFORE_VALUE}${sign})|(?<=\w ${sign})(?<!def .)(?![\s=]))${rest}`);
}

function insidePercent({ groups = {} }: RegExpExecArray): RegExp {
  const closer = CLOSERS[groups.delimiter];
  const nest = closer === undefined ? '' : `|(?<nest>${escapeRegex(groups.delimiter)})`;
  const code = /[qwis]/.test(groups.type) ? '' : `|${INTERPOLATION}`;
  return new RegExp(String.raw`\\[^]${code}${nest}|(?<end>${escapeRegex(closer ?? groups.delimiter)})`, 'g');
}

function insideHereDocument({ groups = {} }: RegExpExecArray): RegExp {
  const code = groups.quote === "'" ? '' : String.raw`|\\.|${INTERPOLATION}`;
  return new RegExp(String.raw`(?<end>^[ \t]*${groups.label}\r?$)${code}`, 'gm');
}

const lexer = new Lexer([
  {
    // A bare label in lower case counts if a later line holds it alone. Otherwise it is the operand of a shift.
    open: /<(?<!class <)<(?:[~-]|(?=["'`]|[A-Z_]{2}|(\w+)\b[^]{0,5000}?\n\1\r?\n))(?<quote>["'`]?)(?<label>\w+)\k<quote>/,
    inside: insideHereDocument,
    isHereDocument: true,
  },
  { open: /=(?<=(?:^|\n)=)begin\b/, inside: /(?<end>\n=end\b.*)/g, is: 'comments' },
  { open: /_(?<=\n_)_END__\r?\n[^]*/, is: 'comments' },
  // Variables and symbols whose names look like the start of a literal.
  { open: /\$["'`/?&]/, is: 'escaped' },
  { open: /:[/%`](?=[\s,)\]])/, is: 'escaped' },
  { open: /`(?<=def `)/, is: 'escaped' },
  { open: opening(String.raw`\?`, String.raw`\\?(?:[^\s\w]|\w\b)`) },
  HASH_COMMENT,
  { open: /"/, inside: expanding('"') },
  { open: /`/, inside: expanding('`') },
  { open: /'/, inside: /\\[^]|(?<end>')/g },
  { open: opening('%', String.raw`(?<type>[qQwWiIrsx]?)(?<delimiter>[^\w\s=])`), inside: insidePercent },
  { open: opening(String.raw`\/`, ''), inside: expanding('/[imxounes]*') },
]);

/** A keyword that is not a method's name, a symbol or a label. */
const KEYWORD =
  /(?<![\w@$]|(?<!\.)\.|(?<![\w"]):|::|\bdef +)(?:def|class|module|if|unless|while|until|for|case|begin|do|end)(?![\w?!]|:(?!:))/g;
/** After anything else, `if` and its kin modify the statement before them, and have no `end`. */
const BEFORE_STATEMENT = /(?:^|[;=([{,|&+*<>:]|\s[?!-]|\b(?:then|else|do|and|or|not|begin))\s*$/;
const ENDLESS_DEF = /^def\s+[\w.]+[?!]?(?:\s*\([^)]*\)\s*|\s+)=\s/;
const LOOK_AROUND = 200;

/** What stands before the name of a method, a class, a module or a constant. */
const DEFINED_NAME = /\bdef +(?:\w+\.)?|\b(?:class|module) +(?:\w*::)*|^[ \t]*(?=[A-Z]\w*[ \t]*=[^=~>])/gm;

function outline(code: Code): Definition[] {
  const text = code.withMask(lexer, () => code.slice());
  const definitions: Definition[] = [];
  const open: { keyword: string; head: number; awaitsDo: boolean }[] = [];
  const close = (end: number): void => {
    const { keyword = '', head = 0 } = open.pop() ?? {};
    if (/^(def|class|module)$/.test(keyword)) definitions.push({ start: head, head, end });
  };
  for (const { 0: keyword, index } of text.matchAll(KEYWORD)) {
    const top = open.at(-1);
    if (keyword === 'end') close(index);
    else if (keyword === 'do' && top?.awaitsDo && !text.slice(top.head, index).includes('\n')) top.awaitsDo = false;
    else if (!isModifier(keyword, text, index)) {
      // `class << self` is part of the class around it.
      const isSingleton = /^class\s*<</.test(text.slice(index, index + LOOK_AROUND));
      open.push({ keyword: isSingleton ? '' : keyword, head: index, awaitsDo: /^(while|until|for)$/.test(keyword) });
      if (ENDLESS_DEF.test(text.slice(index, index + LOOK_AROUND))) close(index);
    }
  }
  while (open.length > 0) close(text.length - 1);
  return definitions;
}

function isModifier(keyword: string, text: string, at: number): boolean {
  if (!/^(if|unless|while|until)$/.test(keyword)) return false;
  const nearby = text.slice(Math.max(0, at - LOOK_AROUND), at);
  const before = nearby.slice(nearby.lastIndexOf('\n') + 1);
  return before.trim() === '' ? /\\\r?\n[ \t]*$/.test(nearby) : !BEFORE_STATEMENT.test(before);
}

export const ruby: Language = {
  lexer,
  outline,
  names: namesAfter(DEFINED_NAME, lexer),
  name: /[\w\x80-\xff]+[?!=]?|[-+*/%<>=!~&|^[\]]+@?/y,
};
