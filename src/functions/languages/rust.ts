import { braceParser, rule, WORD } from '../braces.js';
import { CHARACTER, LINE_COMMENT, Masker, NESTING_COMMENT } from '../mask.js';

const masker = new Masker([
  LINE_COMMENT,
  NESTING_COMMENT,
  { open: /\b[bc]?r(?<hashes>#*)"/, inside: ({ groups }) => new RegExp(`(?<end>"${groups?.hashes}(?!#))`, 'g') },
  { open: /"/, inside: /\\[^]|(?<end>")/g },
  CHARACTER,
]);

const FUNCTION = rule('function', ` fn (?<name>${WORD})`);
/** The attributes and qualifiers before an item's keyword. */
const ITEM = String.raw`^(?: #(?: !)? \[\]| pub(?: \(\))?| unsafe| auto| default)*`;

export const parse = braceParser({
  mask: (text) => masker.mask(text),
  openings: [
    // A constant in the arguments of a type.
    rule('value', ' <(?: [^=]*,)?$'),
    FUNCTION,
    rule('type', `${ITEM} (?<name>struct|enum|union|trait|impl|macro_rules !) `),
  ],
  statements: [FUNCTION, rule('type', `${ITEM} (?<name>struct) `)],
});
