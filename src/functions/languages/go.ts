import { braceParser, rule, WORD } from '../braces.js';
import { BLOCK_COMMENT, CHARACTER, DOUBLE_QUOTED, LINE_COMMENT, Masker } from '../mask.js';

const masker = new Masker([LINE_COMMENT, BLOCK_COMMENT, { open: /`/, inside: /(?<end>`)/g }, DOUBLE_QUOTED, CHARACTER]);

/** A definition is a whole statement, since braces may be part of its types. */
export const parse = braceParser({
  mask: (text) => masker.mask(text),
  openings: [rule('value', '')],
  statements: [
    rule('function', String.raw`^ (?:func|var ${WORD} = func) `, 'among members'),
    rule('type', String.raw`^ type ${WORD}(?: \[\])? (?:struct|interface) \{\}$`),
    // One of a group, in `type ( ... )`. In a struct it is a field.
    rule('anonymous', String.raw`^ ${WORD}(?: \[\])? (?:struct|interface) \{\}$`),
  ],
  endsBefore: ({ text }, _token, startsLine) => startsLine && /[\w\x80-\xff)\]}"]$|\+ \+$|- -$/.test(text),
});
