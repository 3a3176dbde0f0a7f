// C and C++, which share their headers.
import { braceParser, rule, WORD } from '../braces.js';
import { BLOCK_COMMENT, CHARACTER, DOUBLE_QUOTED, escapeRegex, LINE_COMMENT, Masker } from '../mask.js';
import { withoutDirectives } from './preprocessor.js';

const masker = new Masker([
  LINE_COMMENT,
  BLOCK_COMMENT,
  {
    open: /R"(?<delimiter>[^\s()\\"]{0,16})\(/,
    inside: ({ groups }) => new RegExp(`(?<end>\\)${escapeRegex(groups?.delimiter ?? '')}")`, 'g'),
  },
  DOUBLE_QUOTED,
  CHARACTER,
]);

const NOT_A_NAME = '(?!(?:__attribute__|__declspec|__aligned|alignas|decltype|noexcept|throw|requires|catch) )';
const NAME = String.raw`(?<name>operator .*?|${NOT_A_NAME}${WORD})`;
/** What may follow the parameters. A name with leading underscores or in capitals is a macro for an attribute. */
const QUALIFIER = String.raw`(?:const|volatile|noexcept|throw|override|final|try|&&?|__\w+|[A-Z_][A-Z\d_]+|\(\)|\[\])`;
const TYPE_KEYWORD = '(?:class|struct|union|enum)';
const SIGNATURE = String.raw`(?<! ${TYPE_KEYWORD}) ${NAME}(?: <>)? \(\)(?: ${QUALIFIER})*`;
/** The declarations of parameters that K&R C puts after the list of their names. */
const OLD_PARAMETERS = String.raw`^[^=(]* (?<name>${WORD}) \(\) (?!${QUALIFIER}(?: |$))\w+ [^=]+$`;

export const parse = braceParser({
  mask: (text) => withoutDirectives(masker.mask(text)),
  openings: [
    rule('members', String.raw` namespace(?: [^=]*)?$| extern "$`),
    rule('value', String.raw`(?<! operator) =(?: |$)| (?:,|return|requires)$`),
    // A member's initialiser, before the body of a constructor.
    rule('value', String.raw`${SIGNATURE} : .*(?:\w|<>)$`, 'among members'),
    rule(
      'function',
      String.raw`^(?!.* ${TYPE_KEYWORD} [^(]* : ).*?${SIGNATURE}(?: (?::|->|requires) .*)?$`,
      'among members',
    ),
    rule('type', String.raw`^(?!.* \(\) .* \(\)$).* (?<name>${TYPE_KEYWORD}) (?!:|__attribute__ \(\)$|__packed$)`),
    rule('type', String.raw` typedef(?: \w+)? (?<name>${TYPE_KEYWORD})`),
    rule('anonymous', String.raw` ${TYPE_KEYWORD}(?: |$)`),
    rule('function', OLD_PARAMETERS, 'among members'),
  ],
  endsBefore: ({ text }, token) => token === ':' && / (?:public|protected|private|signals|slots)$/.test(text),
  earlyOpening: new RegExp(OLD_PARAMETERS),
});
