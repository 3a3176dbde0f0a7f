// A definition lasts while the logical lines after it are indented further.
import { HASH_COMMENT, Lexer, type Literal, prefixed } from '../lexer.js';
import { type Definition, type Language, namesAfter } from '../outline.js';
import { type Code, STRING_START } from '../regions.js';

/** The plain and the formatted string in these quotes. A single one that is never closed spoils only its own line. */
function stringsIn(quotes: string): Literal[] {
  const end = `(?<end>${quotes}${quotes.length === 1 ? '|(?=\n)' : ''})`;
  const formatted = String.raw`${quotes[0]}(?<=\b(?<prefix>[fFtT][rR]?|[rR][fFtT]).)${quotes.slice(1)}`;
  return [
    { open: new RegExp(formatted), inside: new RegExp(String.raw`\\N\{|\\\r?[^{]|\{\{|(?<code>\{)|${end}`, 'g') },
    prefixed('[bBrRuU]{1,2}', { open: new RegExp(quotes), inside: new RegExp(String.raw`\\\r?[^]|${end}`, 'g') }),
  ];
}

const FORMAT = /(?<code>\{)|(?<end>(?=[}\n]))/g;

const lexer = new Lexer([
  HASH_COMMENT,
  ...['"""', "'''", '"', "'"].flatMap(stringsIn),
  { open: /:/, inside: FORMAT, isFormat: true },
  { open: /![rsa](?=[:}])/, isFormat: true },
]);

const LINE = /(?<=^|\n)([ \t]*)(?:(async\s+def\s|def\s|class\s)|(@)|(?=\S))[^\n]*/g;
const OPENERS = `([{${STRING_START}`;
const BRACKET = /[()[\]{}\x01\x02]/g;
/** Each name of `a = ...`, `a: T = ...`, `a, b = ...` and `a = b = ...`, at the top level. */
const TARGET = String.raw`(?:^|[,=] *(?<=^(?:\w{1,80} *[,=] *){1,20}))(?=[\w\x80-\xff]+(?:, *\w+){0,20}[ \t]*(?::[^=\n]+)?=(?!=))`;
/** What stands before the name of a definition, a type alias or a variable. */
const DEFINED_NAME = new RegExp(String.raw`\b(?:def|class)[ \t]+|^type[ \t]+(?=\w)|${TARGET}`, 'gm');
const TAB_STOP = 8;

function outline(source: Code): Definition[] {
  const mask = source.withMask(lexer, () => source.slice());
  const definitions: Definition[] = [];
  const open: { indent: number; start: number; head: number }[] = [];
  let [depth, isContinued, end] = [0, false, 0];
  let firstDecorator: number | undefined;
  const closeFrom = (indent: number): void => {
    for (let top = open.at(-1); top && top.indent >= indent; open.pop(), top = open.at(-1)) {
      definitions.push({ start: top.start, head: top.head, end });
    }
  };
  for (const { 0: code, 1: blanks, 2: keyword, 3: decorator, index } of mask.matchAll(LINE)) {
    // No bracket can hold a definition, so one that was left open ends here.
    if (keyword || (depth === 0 && !isContinued)) {
      const indent = blanks.includes('\t') ? columnsOf(blanks) : blanks.length;
      closeFrom(indent);
      if (keyword) open.push({ indent, start: firstDecorator ?? index, head: index });
      firstDecorator = decorator ? (firstDecorator ?? index) : undefined;
      depth = 0;
    }
    while (BRACKET.test(code)) depth = Math.max(0, depth + (OPENERS.includes(code[BRACKET.lastIndex - 1]) ? 1 : -1));
    isContinued = code.endsWith('\\') || code.endsWith('\\\r');
    end = index;
  }
  closeFrom(0);
  return definitions;
}

function columnsOf(blanks: string): number {
  let columns = 0;
  for (const blank of blanks) columns += blank === ' ' ? 1 : TAB_STOP - (columns % TAB_STOP);
  return columns;
}

export const python: Language = { lexer, outline, names: namesAfter(DEFINED_NAME, lexer) };
