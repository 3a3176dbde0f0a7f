// The languages of styles, queries and settings, of which only the comments and strings are known.
import {
  BLOCK_COMMENT,
  DOUBLE_QUOTED,
  escapeRegex,
  HASH_COMMENT,
  Lexer,
  LINE_COMMENT,
  type Literal,
  SINGLE_QUOTED,
} from '../lexer.js';
import type { Language } from '../outline.js';

const CSS: readonly Literal[] = [BLOCK_COMMENT, { open: /\\./, is: 'escaped' }];
/** An address without quotes. `url($name)` holds a variable. */
const BARE_URL = /\((?<=\burl\()(?![@$]\w)(?=[^"'()\s]+\))/;

function interpolating(open: RegExp, closer: string): Literal {
  return { open, inside: new RegExp(String.raw`\\\r?[^]|(?<code>[#@]\{)|(?<end>[${closer}]|(?=\n))`, 'g') };
}

export const css: Language = {
  lexer: new Lexer([...CSS, DOUBLE_QUOTED, SINGLE_QUOTED, { open: /\((?<=\burl\()[^"'()\s]+\)/ }]),
};
/** And Less. */
export const scss: Language = {
  lexer: new Lexer([
    ...CSS,
    LINE_COMMENT,
    interpolating(/"/, '"'),
    interpolating(/'/, "'"),
    interpolating(BARE_URL, ')'),
  ]),
};

export const sql: Language = {
  lexer: new Lexer([
    { open: /--[^\n]*/, is: 'comments' },
    { open: /#(?<=(?:^|\n)#)\s[^\n]*/, is: 'comments' },
    BLOCK_COMMENT,
    { open: /'(?<=\b(?<prefix>[eE])')/, inside: /\\.|''|(?<end>')/g },
    // MySQL escapes a quote with a backslash, and the standard does not. What follows the quote tells which is meant.
    { open: /'/, inside: /\\\\|\\'(?![\s,;)|]|'')|''|(?<end>')/g },
    { open: /\$(?<![\w$]\$)(?:[a-zA-Z_]\w*)?\$/, inside: ([tag]) => new RegExp(`(?<end>${escapeRegex(tag)})`, 'g') },
    { open: /"[^"\n]*"/, is: 'escaped' },
    { open: /`[^`\n]*`/, is: 'escaped' },
  ]),
};

export const toml: Language = {
  lexer: new Lexer([
    HASH_COMMENT,
    { open: /"""/, inside: /\\[^]|(?<end>"{3,5})/g },
    { open: /'''/, inside: /(?<end>'{3,5})/g },
    DOUBLE_QUOTED,
    { open: /'[^'\n]*'?/ },
  ]),
};

/** What stands before a value of YAML, with any tag or anchor. Elsewhere a quote, `|` or `>` is part of plain text. */
const BEFORE_VALUE = String.raw`(?:(?:^|\n)[ \t]*(?:[-?][ \t]+)*|:[ \t]+|":|[[{][ \t]*|[[{][^\n]{0,500},[ \t]*)(?:[!&]\S*[ \t]+)*`;

/** A block lasts while its lines are indented as far as its first, which must be indented further than its key. */
function blockScalar(sign: string): Literal {
  const header = String.raw`${sign}(?<=${BEFORE_VALUE}.)(?<=(?:^|\n)(?=(?<outer> *(?:- +(?=\S+:))?))[^\n]*)[-+\d]{0,2}`;
  return {
    open: new RegExp(String.raw`${header}(?=(?:[ \t]+#[^\n]*)?\s*\n(?<indent> +)\S)`),
    inside: ({ groups = {} }) => {
      const indent = Math.max(groups.indent.length, groups.outer.length + 1);
      return new RegExp(String.raw`(?<end>(?=^ {0,${indent - 1}}\S))`, 'gm');
    },
    isHereDocument: true,
  };
}

export const yaml: Language = {
  lexer: new Lexer([
    { open: /#(?<!\S#)[^\n]*/, is: 'comments' },
    { open: new RegExp(`"(?<=${BEFORE_VALUE}")`), inside: /\\[^]|(?<end>")/g },
    { open: new RegExp(`'(?<=${BEFORE_VALUE}')`), inside: /''|(?<end>')/g },
    blockScalar(String.raw`\|`),
    blockScalar('>'),
  ]),
};
