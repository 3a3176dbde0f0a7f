import { braceLanguage, listingNames, rule, WORD } from '../braces.js';
import { BLOCK_COMMENT, CHARACTER, DOUBLE_QUOTED, LINE_COMMENT, Lexer } from '../lexer.js';
import type { Language } from '../outline.js';

const lexer = new Lexer([
  LINE_COMMENT,
  BLOCK_COMMENT,
  { open: /"""/, inside: /\\[^]|(?<end>""")/g },
  DOUBLE_QUOTED,
  CHARACTER,
]);

const METHOD = String.raw`(?<![@.]) (?<name>${WORD}) \(\)(?: \[\])*(?: throws .*)?$`;

export const java: Language = braceLanguage({
  lexer,
  nested: /\{/,
  openings: [
    rule('type', String.raw`(?<!\.) (?:class|interface|enum|record(?= \S+ [(<])) (?<name>${WORD})`),
    // The body of an anonymous class.
    rule('members', String.raw` new [^=()]+ \(\)$`),
    rule('value', ' (?:=|->)(?: |$)', 'among members'),
    rule('function', METHOD, 'among members'),
  ],
  // A method of an interface, or an abstract one.
  statements: [rule('function', String.raw`^[^=]*[\w>\]]${METHOD}`, 'among members')],
  declarations: [
    rule('value', ` (?:static final|final static) (?:[^=]* )?(?<name>${WORD})(?: \\[\\])* =`, 'among members'),
  ],
  ...listingNames(/\b(?:static final|final static)(?= [^=(]* =)/),
});
