import { braceParser, rule, WORD } from '../braces.js';
import { BLOCK_COMMENT, Masker } from '../mask.js';

const masker = new Masker([
  // The HTML around the code.
  { open: /^|\?>/, inside: /(?<end><\?)/g, isComment: true },
  { open: /\/\/|#(?!\[)/, inside: /(?<end>(?=\n|\?>))/g, isComment: true },
  BLOCK_COMMENT,
  {
    open: /<<<[ \t]*["']?(?<label>\w+)/,
    inside: ({ groups }) => new RegExp(`(?<end>\\n[ \\t]*${groups?.label}\\b)`, 'g'),
  },
  { open: /"/, inside: /\\[^]|(?<code>\{(?=\$))|(?<end>")/g },
  { open: /'/, inside: /\\[^]|(?<end>')/g },
]);

const FUNCTION = rule('function', String.raw` function(?: &)? (?<name>${WORD}) \(\)`);

export const parse = braceParser({
  mask: (text) => masker.mask(text),
  openings: [
    FUNCTION,
    rule('anonymous', String.raw`(?<!::|->) function(?: &)? \(\)| new class(?: |$)`),
    rule('type', `(?<!::|->) (?:class|interface|trait|enum) (?<name>${WORD})`),
  ],
  statements: [FUNCTION],
});
