// Parses a glob to tokens. Every syntax has `*`, `?`, `**`, brackets and escapes, and flags say what else holds.
import { OptionError } from '../base/errors.js';
import { bytesOf } from '../base/os-string.js';

export interface GlobSyntax {
  readonly caseless?: boolean;
  /** `?` and brackets match one byte, and only ASCII letters have a case. */
  readonly bytes?: boolean;
  /** bash's `@(a|b)`, `?(a)`, `*(a)`, `+(a)` and `!(a)`, and also `(a|b)`. */
  readonly groups?: boolean;
  /** `{a,b}` is a choice. In the other syntaxes that have braces, `expandBraces` removes them beforehand. */
  readonly braces?: boolean;
  /** Brackets have no escapes and no `[:classes:]`, and can match a slash. Three stars are no `**`. */
  readonly ripgrepRules?: boolean;
  /** Wildcards match slashes too. */
  readonly crossesSlashes?: boolean;
  /** The ones of `[` and `\` that are an error if they are left unfinished. The others then stand for themselves. */
  readonly refuses?: string;
}

export type Token =
  /** A slash is always a token of its own. */
  | { readonly kind: 'text'; readonly text: string }
  /** One character. The regex is sticky. */
  | { readonly kind: 'class'; readonly members: RegExp }
  /** The operator is one of `@?*+!`. */
  | { readonly kind: 'group'; readonly operator: string; readonly branches: readonly (readonly Token[])[] }
  /** `star` is any text without a slash, `folders` is nothing or any text that ends in one, and `rest` is any text. */
  | { readonly kind: 'star' | 'folders' | 'rest' };

type Fail = (reason: string) => never;

export const SLASH: Token = { kind: 'text', text: '/' };
const STAR: Token = { kind: 'star' };
const FOLDERS: Token = { kind: 'folders' };
const REST: Token = { kind: 'rest' };

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alnum: '0-9A-Za-z',
  alpha: 'A-Za-z',
  blank: ' \\t',
  cntrl: '\\0-\\x1f\\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-\\/:-@\\[-`\\{-~',
  space: '\\t-\\r ',
  upper: 'A-Z',
  xdigit: '0-9A-Fa-f',
};
const POSIX_CLASS = String.raw`\[:(${Object.keys(POSIX_CLASSES).join('|')}):\]`;
const POSIX_MEMBER = new RegExp(String.raw`${POSIX_CLASS}|\\?(.)(?:-\\?(.))?`, 'gsu');
/** The bound keeps many unclosed brackets from taking quadratic time. */
const POSIX_BRACKETS = String.raw`\[(?:[!^]|(?![!^]))(?:${POSIX_CLASS}|\\.|[^\\])(?:${POSIX_CLASS}|\\.|[^\\\]]){0,1000}\]`;
const PLAIN_BRACKETS = String.raw`\[(?:[!^]|(?![!^])).[^\]]*\]`;
/** It may hold one more level of groups. */
export const GROUP = /[?*+@!]\((?:[^()/]|\([^()/]*\))*\)|\([^()|/]*\|[^()/]*\)/;
/** A run of plain characters, an escape, several stars, or one other character. */
const OTHER_LEXEME = String.raw`[^[\\*?{},/()|+@!]+|\\.|\*{2,}|.`;
export const NON_ASCII = /[^\0-\x7f]/;
/** Matching recurses into braces. */
const MAX_BRACE_DEPTH = 250;

/** The form in which a glob's literal text is compared with a path. */
export function normalize(text: string, { bytes, caseless }: GlobSyntax): string {
  const units = bytes ? asBytes(text) : text;
  // The lower case of a sigma depends on what follows it.
  return caseless ? units.toLowerCase().replaceAll('ς', 'σ') : units;
}

/** One character for each byte. Those above ASCII become private-use characters, which have no case. */
export function asBytes(text: string): string {
  if (!NON_ASCII.test(text)) return text;
  return Array.from(bytesOf(text), (byte) => String.fromCharCode(byte < 0x80 ? byte : 0xf700 + byte)).join('');
}

/** Throws an `OptionError` that quotes the glob as `written`. Its words are those that ripgrep's clients look for. */
export function parseGlob(glob: string, syntax: GlobSyntax, written = glob): Token[] {
  const fail: Fail = (reason) => {
    throw new OptionError(`error parsing glob '${written}': ${reason}`);
  };
  const lexemes = lexemesOf(glob, syntax);
  /** The braces that are open, each with what precedes it and its finished branches. */
  const open: { before: Token[]; branches: Token[][] }[] = [];
  let tokens: Token[] = [];
  for (let at = 0; at < lexemes.length; at++) {
    const lexeme = lexemes[at];
    if (lexeme === '{' && syntax.braces) {
      if (open.push({ before: tokens, branches: [] }) > MAX_BRACE_DEPTH) fail('its braces nest too deeply');
      tokens = [];
    } else if (lexeme === ',' && open.length > 0) {
      open[open.length - 1].branches.push(tokens);
      tokens = [];
    } else if (lexeme === '}' && syntax.braces) {
      const group = open.pop() ?? fail("unopened alternate group; missing '{' (maybe escape '}' with '[}]'?)");
      const branches = [...group.branches, tokens].filter((branch) => branch.length > 0);
      tokens = group.before;
      if (branches.length > 0) tokens.push({ kind: 'group', operator: '@', branches });
    } else if (isDoubleStar(lexeme, syntax)) {
      const next = lexemes.at(at + 1);
      const endsBranch = open.length > 0 && (next === ',' || next === '}');
      if (addDoubleStar(tokens, next, endsBranch) && next === '/') at++;
    } else {
      addToken(tokens, tokenOf(lexeme, syntax, fail));
    }
  }
  if (open.length > 0) fail("unclosed alternate group; missing '}' (maybe escape '{' with '[{]'?)");
  return tokens.length === 1 && tokens[0] === FOLDERS ? [REST] : tokens;
}

const POSIX_LEXEME = new RegExp(`${POSIX_BRACKETS}|${OTHER_LEXEME}`, 'gsu');
const GROUP_LEXEME = new RegExp(`${GROUP.source}|${POSIX_LEXEME.source}`, 'gsu');
const RIPGREP_LEXEME = new RegExp(`${PLAIN_BRACKETS}|${OTHER_LEXEME}`, 'gsu');

function lexemesOf(glob: string, { ripgrepRules, groups }: GlobSyntax): string[] {
  return glob.match(ripgrepRules ? RIPGREP_LEXEME : groups ? GROUP_LEXEME : POSIX_LEXEME) ?? [];
}

function isDoubleStar(lexeme: string, { ripgrepRules, crossesSlashes }: GlobSyntax): boolean {
  return !crossesSlashes && (ripgrepRules ? lexeme === '**' : lexeme.startsWith('**'));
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

/** Joins the literal text within a name. */
function addToken(tokens: Token[], token: Token): void {
  const last = tokens.at(-1);
  if (last?.kind !== 'text' || token.kind !== 'text' || last === SLASH || token === SLASH) tokens.push(token);
  else tokens[tokens.length - 1] = { kind: 'text', text: last.text + token.text };
}

function tokenOf(lexeme: string, syntax: GlobSyntax, fail: Fail): Token {
  if (lexeme === '/' || lexeme === '\\/') return SLASH;
  if (lexeme === '?') return { kind: 'class', members: syntax.crossesSlashes ? /./suy : /[^/]/uy };
  if (lexeme === '\\' && syntax.refuses?.includes(lexeme)) fail("dangling '\\'");
  if (lexeme === '[' && syntax.refuses?.includes(lexeme)) fail("unclosed character class; missing ']'");
  if (lexeme.length > 1 && lexeme[0] === '[') return parseBrackets(lexeme.slice(1, -1), syntax, fail);
  if (lexeme.length > 2 && lexeme.endsWith(')')) return parseGroup(lexeme, syntax);
  if (lexeme[0] === '*') return syntax.crossesSlashes ? REST : STAR;
  return { kind: 'text', text: normalize(lexeme.length > 1 && lexeme[0] === '\\' ? lexeme.slice(1) : lexeme, syntax) };
}

function parseGroup(group: string, syntax: GlobSyntax): Token {
  const open = group.indexOf('(');
  const branches = [''];
  for (const lexeme of lexemesOf(group.slice(open + 1, -1), syntax)) {
    if (lexeme === '|') branches.push('');
    else branches[branches.length - 1] += lexeme.startsWith('**') ? '*' : lexeme;
  }
  return {
    kind: 'group',
    operator: group.slice(0, open) || '@',
    branches: branches.map((branch) => parseGlob(branch, syntax)),
  };
}

function parseBrackets(body: string, syntax: GlobSyntax, fail: Fail): Token {
  const isNegated = body[0] === '!' || body[0] === '^';
  const written = body.slice(isNegated ? 1 : 0);
  const members = syntax.ripgrepRules
    ? plainMembers(written, fail)
    : posixMembers(syntax.bytes ? asBytes(written) : written);
  const guard = syntax.ripgrepRules || syntax.crossesSlashes ? '' : '(?!/)';
  return {
    kind: 'class',
    members: new RegExp(`${guard}[${isNegated ? '^' : ''}${members}]`, syntax.caseless ? 'iuy' : 'uy'),
  };
}

/** The inside of a regex's class. A range that runs backwards holds only its first character. */
function posixMembers(body: string): string {
  const codeOf = (character: string): number => character.codePointAt(0) ?? 0;
  return body.replace(POSIX_MEMBER, (_, name: string | undefined, low: string, high: string = low) => {
    if (name !== undefined) return POSIX_CLASSES[name];
    return `\\u{${codeOf(low).toString(16)}}-\\u{${Math.max(codeOf(low), codeOf(high)).toString(16)}}`;
  });
}

/** A range may be extended, as in `a-c-e`. A character of several bytes adds each, and a range joins the two beside its dash. */
function plainMembers(body: string, fail: Fail): string {
  const escape = (bytes: string): string => bytes.replace(/[\\\]^-]/g, '\\$&');
  return body.replace(/(.)(?:-.)*/gsu, (range, low: string) => {
    const ends = [...range].filter((_, at) => at % 2 === 0);
    const backwards = ends.find((end) => bytesOf(low).compare(bytesOf(end)) > 0);
    if (backwards !== undefined) fail(`invalid range; '${low}' > '${backwards}'`);
    const [from, to] = [asBytes(low), asBytes(ends[ends.length - 1])];
    const isRange = from !== to && from[from.length - 1] <= to[0];
    return escape(from) + (isRange ? '-' : '') + escape(to);
  });
}
