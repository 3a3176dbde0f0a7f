// Syntax highlighting for the prompt. It uses rough rules and not the real parser, since half-typed patterns do not
// parse.
import { UGREP_BEHAVIOR } from '../../options/behaviors/ugrep.js';
import { colorsOf } from '../../output/colors.js';
import type { ColorSpec } from '../../output/spec.js';
import type { Syntax } from '../../pattern/spec.js';
import { BOLD, REVERSE } from '../text/spans.js';

type TokenKind = 'plain' | 'meta' | 'list' | 'brace';

export interface Token {
  readonly text: string;
  readonly kind: TokenKind;
}

const LIST = String.raw`\[\^?\]?(?:\[:\w*:\]|\\[^]|[^\]])*\]?|\\Q[^]*?(?:\\E|$)`;
const ESCAPE = String.raw`\\(?:[pPxuNgk]\{[^}]*\}?|x[\da-fA-F]{1,2}|[a-zA-Z\d<>])`;
const GROUP = String.raw`\((?:\?(?:<?[=!]|P?<\w+>|[a-zA-Z-]*:|[>|#^])?)?|\)`;

type Grammar = Partial<Record<TokenKind, string>>;

const EXTENDED: Grammar = {
  list: LIST,
  meta: `${ESCAPE}|[.*+?|^$]`,
  brace: String.raw`${GROUP}|\{[\d,]*\}?`,
  plain: String.raw`\\[^]`,
};
const BASIC: Grammar = {
  list: LIST,
  meta: String.raw`${ESCAPE}|\\[+?|]|[.*^$]`,
  brace: String.raw`\\[()]|\\\{[\d,]*(?:\\\})?`,
  plain: String.raw`\\[^]`,
};
const BOOLEAN: Grammar = { list: '"[^"]*"?', meta: String.raw`\b(?:AND|OR|NOT)\b|(?<![^\s(|])-|\|`, brace: '[()]' };
const GRAMMARS: Partial<Record<Syntax, Grammar>> = { ere: EXTENDED, perl: EXTENDED, bre: BASIC };

/** The texts of the tokens, joined, give the pattern again. */
export function tokenize(pattern: string, syntax: Syntax, isBoolean: boolean): Token[] {
  const rules = [GRAMMARS[syntax] ?? {}, isBoolean ? BOOLEAN : {}].flatMap((grammar) => Object.entries(grammar));
  const scanner = new RegExp([...rules.map(([, rule]) => `(${rule})`), '[^]'].join('|'), 'gu');
  const tokens: Token[] = [];
  for (const [text, ...groups] of pattern.matchAll(scanner)) {
    const kind = (rules[groups.indexOf(text)]?.[0] ?? 'plain') as TokenKind;
    // Merge tokens of one kind, so that a letter and its combining accents are drawn together.
    const before = tokens.at(-1)?.kind === kind ? tokens.pop() : undefined;
    tokens.push({ text: (before?.text ?? '') + text, kind });
  }
  return tokens;
}

/** SGR parameters for the parts of the prompt. */
export type Theme = Readonly<Record<TokenKind | 'prompt' | 'error', string>>;

/** `spec` is undefined when colour is off. */
export function themeOf(spec: ColorSpec | undefined): Theme {
  const colors = spec && colorsOf(spec, UGREP_BEHAVIOR.output.printing.colors);
  const color = (name: string): string | undefined => colors?.get(name);
  const plain = color('qr') ?? '';
  return {
    prompt: color('qp') ?? BOLD,
    error: color('qe') ?? REVERSE,
    plain,
    meta: color('qm') ?? plain,
    list: color('ql') ?? plain,
    brace: color('qb') ?? plain,
  };
}
