import { braceParser, rule, WORD } from '../braces.js';
import { BLOCK_COMMENT, CHARACTER, DOUBLE_QUOTED, LINE_COMMENT, Masker } from '../mask.js';
import { withoutDirectives } from './preprocessor.js';

const masker = new Masker([
  LINE_COMMENT,
  BLOCK_COMMENT,
  { open: /\$*(?<quotes>"{3,})/, inside: ({ groups }) => new RegExp(`(?<end>${groups?.quotes})`, 'g') },
  { open: /\$@"|@\$"/, inside: /""|\{\{|(?<code>\{)|(?<end>")/g },
  { open: /@"/, inside: /""|(?<end>")/g },
  { open: /\$"/, inside: /\\.|\{\{|(?<code>\{)|(?<end>"|(?=\n))/g },
  DOUBLE_QUOTED,
  CHARACTER,
]);

const TYPE = String.raw`(?<![:,.]) (?:class|struct|interface|enum|record) (?<name>${WORD})`;
const AFTER_PARAMETERS = String.raw`(?: : (?:base|this) \(\))?(?: where .*?)?`;
const METHOD = String.raw`(?<name>operator .*?|${WORD})(?: <>)? \(\)${AFTER_PARAMETERS}`;
const PROPERTY = String.raw`(?<name>this(?= \[)|${WORD})(?: \[\])?`;
/** In code, only a return type tells a function from a call or a statement. */
const RETURN_TYPE = String.raw`^(?!.* (?:new|else|return|await|case|do|is|when|if|while|for|foreach|using|lock|switch) )[^=:]*[\w>\]?)]`;

export const parse = braceParser({
  mask: (text) => withoutDirectives(masker.mask(text)),
  openings: [
    rule('members', ' namespace '),
    rule('value', ' =>?(?: |$)'),
    rule('type', TYPE),
    rule('function', ` ${METHOD}$`, 'among members'),
    rule('function', `(?<!^) ${PROPERTY}$`, 'among members'),
    rule('function', `${RETURN_TYPE} ${METHOD}$`),
  ],
  statements: [
    rule('function', `^[^=]*? ${METHOD} => `, 'among members'),
    rule('function', `^[^=]*? ${PROPERTY} => `, 'among members'),
    rule('type', `^[^=]*${TYPE}`, 'among members'),
    // A method of an interface, or an abstract one.
    rule('function', `${RETURN_TYPE} ${METHOD}$`, 'among members'),
  ],
});
