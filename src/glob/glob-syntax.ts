// Parses ripgrep's globs. They match bytes, so each string in a token has one character for each byte.
import { OptionError } from '../base/errors.js';
import { bytesOf } from '../base/os-string.js';

export type Token =
  | { readonly kind: 'text'; readonly text: string }
  /** One byte. Unlike `?`, a bracket expression can match a slash. */
  | { readonly kind: 'class'; readonly members: RegExp }
  | { readonly kind: 'choice'; readonly branches: readonly (readonly Token[])[] }
  /** `star` is any text without a slash, `folders` is nothing or any text that ends in one, and `rest` is any text. */
  | { readonly kind: 'star' | 'folders' | 'rest' };

export interface GlobSyntax {
  readonly caseless: boolean;
  /** A `[` that is never closed stands for itself. Otherwise it is an error. */
  readonly allowsUnclosedClass: boolean;
}

const SLASH: Token = { kind: 'text', text: '/' };
const STAR: Token = { kind: 'star' };
const FOLDERS: Token = { kind: 'folders' };
const REST: Token = { kind: 'rest' };
const ANY_BYTE: Token = { kind: 'class', members: /[^/]/ };
/** A bracket expression, a run of plain characters, an escape, a double star, or one other character. */
const LEXEME = /\[(?:[!^]|(?![!^])).[^\]]*\]|[^[\\*?{},/]+|\\.|\*\*|./gsu;
const NON_ASCII = /[^\0-\x7f]/;
/** Matching recurses into braces. */
const MAX_BRACE_DEPTH = 250;

/** One character for each byte. Those above ASCII become private-use characters, which have no case. */
export function asBytes(text: string): string {
  if (!NON_ASCII.test(text)) return text;
  return Array.from(bytesOf(text), (byte) => String.fromCharCode(byte < 0x80 ? byte : 0xf700 + byte)).join('');
}

/** Throws an `OptionError` that quotes the glob as `written`. Its words are those that ripgrep's clients look for. */
export function parseGlob(glob: string, syntax: GlobSyntax, written = glob): Token[] {
  const fail = (reason: string): never => {
    throw new OptionError(`error parsing glob '${written}': ${reason}`);
  };
  const lexemes = glob.match(LEXEME) ?? [];
  /** The braces that are open, each with what precedes it and its finished branches. */
  const open: { before: Token[]; branches: Token[][] }[] = [];
  let tokens: Token[] = [];
  for (let at = 0; at < lexemes.length; at++) {
    const lexeme = lexemes[at];
    if (lexeme === '{') {
      if (open.push({ before: tokens, branches: [] }) > MAX_BRACE_DEPTH) fail('its braces nest too deeply');
      tokens = [];
    } else if (lexeme === ',' && open.length > 0) {
      open[open.length - 1].branches.push(tokens);
      tokens = [];
    } else if (lexeme === '}') {
      const group = open.pop() ?? fail("unopened alternate group; missing '{' (maybe escape '}' with '[}]'?)");
      const branches = [...group.branches, tokens].filter((branch) => branch.length > 0);
      tokens = group.before;
      if (branches.length > 0) tokens.push({ kind: 'choice', branches });
    } else if (lexeme === '**') {
      const next = lexemes.at(at + 1);
      const endsBranch = open.length > 0 && (next === ',' || next === '}');
      if (addDoubleStar(tokens, next, endsBranch) && next === '/') at++;
    } else {
      tokens.push(simpleToken(lexeme, syntax, fail));
    }
  }
  if (open.length > 0) fail("unclosed alternate group; missing '}' (maybe escape '{' with '[{]'?)");
  return tokens.length === 1 && tokens[0] === FOLDERS ? [REST] : tokens;
}

/** False if the `**` is not a whole name, and so means no more than `*`. */
function addDoubleStar(tokens: Token[], next: string | undefined, endsBranch: boolean): boolean {
  const last = tokens.at(-1);
  const endsName = next === undefined || next === '/' || (endsBranch && last !== undefined);
  if (!endsName || (last !== undefined && last !== SLASH && last !== FOLDERS)) {
    tokens.push(STAR);
    return false;
  }
  if (last === undefined) tokens.push(FOLDERS);
  else if (last === SLASH) tokens.push(next === '/' ? FOLDERS : REST);
  else if (tokens.length > 1 && next !== '/') tokens[tokens.length - 1] = REST;
  return true;
}

function simpleToken(lexeme: string, syntax: GlobSyntax, fail: (reason: string) => never): Token {
  if (lexeme === '*') return STAR;
  if (lexeme === '?') return ANY_BYTE;
  if (lexeme === '/' || lexeme === '\\/') return SLASH;
  if (lexeme === '\\') fail("dangling '\\'");
  if (lexeme === '[' && !syntax.allowsUnclosedClass) fail("unclosed character class; missing ']'");
  if (lexeme[0] === '[' && lexeme.length > 1) return parseClass(lexeme.slice(1, -1), syntax.caseless, fail);
  const text = asBytes(lexeme[0] === '\\' ? lexeme.slice(1) : lexeme);
  return { kind: 'text', text: syntax.caseless ? text.toLowerCase() : text };
}

/** A backslash is a plain character here, and a range may be extended, as in `a-c-e`. */
function parseClass(body: string, caseless: boolean, fail: (reason: string) => never): Token {
  const isNegated = body[0] === '!' || body[0] === '^';
  const characters = [...body.slice(isNegated ? 1 : 0)];
  const ranges: [low: string, high: string][] = [];
  for (let at = 0; at < characters.length; at++) {
    const last = ranges.at(-1);
    if (last && characters[at] === '-' && at + 1 < characters.length) {
      last[1] = characters[++at];
      if (bytesOf(last[0]).compare(bytesOf(last[1])) > 0) fail(`invalid range; '${last[0]}' > '${last[1]}'`);
    } else {
      ranges.push([characters[at], characters[at]]);
    }
  }
  return {
    kind: 'class',
    members: new RegExp(`[${isNegated ? '^' : ''}${ranges.map(sourceOf).join('')}]`, caseless ? 'i' : ''),
  };
}

/** As in ripgrep, a character of several bytes adds each of them, and a range joins the two bytes beside its dash. */
function sourceOf([low, high]: readonly [string, string]): string {
  const [from, to] = [asBytes(low), asBytes(high)];
  const escape = (bytes: string): string => bytes.replace(/[\\\]^-]/g, '\\$&');
  const isRange = low !== high && from[from.length - 1] <= to[0];
  return escape(from) + (isRange ? '-' : '') + escape(to);
}
