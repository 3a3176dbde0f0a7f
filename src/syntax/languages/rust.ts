import { braceLanguage, rule, WORD } from '../braces.js';
import { CHARACTER, LINE_COMMENT, Lexer, NESTING_COMMENT, prefixed } from '../lexer.js';
import type { Language } from '../outline.js';

const lexer = new Lexer([
  LINE_COMMENT,
  NESTING_COMMENT,
  {
    open: /"(?<=\b(?<prefix>[bc]?r(?<hashes>#*))")/,
    inside: ({ groups }) => new RegExp(`(?<end>"${groups?.hashes})`, 'g'),
  },
  prefixed('[bc]', { open: /"/, inside: /\\[^]|(?<end>")/g }),
  prefixed('b', CHARACTER),
]);

const FUNCTION = rule('function', ` fn (?<name>${WORD})`);
/** The attributes and qualifiers before an item's keyword. */
const ITEM = String.raw`^(?: #(?: !)? \[\]| pub(?: \(\))?| unsafe| auto| default)*`;

export const rust: Language = braceLanguage({
  lexer,
  nested: /\b(?:fn|struct|enum|union|trait|impl|macro_rules)\b/,
  openings: [
    // A constant in the arguments of a type.
    rule('value', ' <(?: [^=]*,)?$'),
    FUNCTION,
    rule('type', `${ITEM} (?:struct|enum|union|trait|macro_rules !) (?<name>${WORD})`),
    rule('type', `${ITEM} (?<head>impl) `),
    rule('members', `${ITEM} mod `),
  ],
  statements: [FUNCTION, rule('type', `${ITEM} struct (?<name>${WORD})`)],
  declarations: [rule('value', `${ITEM} (?:const|static(?: mut)?|type) (?<name>${WORD}) (?:[:=]|<>)`, 'among members')],
});
