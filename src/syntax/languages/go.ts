import { braceLanguage, rule, WORD } from '../braces.js';
import { BLOCK_COMMENT, CHARACTER, DOUBLE_QUOTED, LINE_COMMENT, Lexer } from '../lexer.js';
import type { Language } from '../outline.js';

const lexer = new Lexer([LINE_COMMENT, BLOCK_COMMENT, { open: /`/, inside: /(?<end>`)/g }, DOUBLE_QUOTED, CHARACTER]);

/** A definition is a whole statement, since braces may be part of its types. */
export const go: Language = braceLanguage({
  lexer,
  nested: /\b(?:struct|interface|type)\b/,
  openings: [rule('value', '')],
  statements: [
    rule('function', String.raw`^ (?:func(?: \(\))?|var(?= ${WORD} = func )) (?<name>${WORD})`, 'among members'),
    rule('type', String.raw`^ type (?<name>${WORD})(?: \[\])? (?:struct|interface) \{\}$`),
    // One of a group, in `type ( ... )`. In a struct it is a field.
    rule('anonymous', String.raw`^ ${WORD}(?: \[\])? (?:struct|interface) \{\}$`),
  ],
  declarations: [rule('type', `^ type (?<name>${WORD})`), rule('value', `^ const (?<name>${WORD})`, 'among members')],
  listsNames: /^ (?:const|type)\(/,
  carriedOver: { ',': /(?<=^ )const/ },
  endsBefore: ({ text }, token, startsLine) =>
    token === ',' ? /^(?: const)? \S+$/.test(text) : startsLine && /[\w\x80-\xff)\]}"]$|\+ \+$|- -$/.test(text),
});
