// C and C++, which share their headers.
import { braceLanguage, listingNames, rule, WORD } from '../braces.js';
import { BLOCK_COMMENT, CHARACTER, DOUBLE_QUOTED, escapeRegex, Lexer, prefixed } from '../lexer.js';
import type { Language } from '../outline.js';
import { blankDirectives } from './preprocessor.js';

const WIDTH = 'u8|[LuU]';

const lexer = new Lexer([
  { open: /\/\/[^\n]*(?:(?<=\\\r?)\n[^\n]*)*/, is: 'comments' },
  BLOCK_COMMENT,
  {
    open: /"(?<=\b(?<prefix>(?:u8|[LuU])?R)")(?<delimiter>[^\s()\\"]{0,16})\(/,
    inside: ({ groups }) => new RegExp(`(?<end>\\)${escapeRegex(groups?.delimiter ?? '')}")`, 'g'),
  },
  prefixed(WIDTH, DOUBLE_QUOTED),
  prefixed(WIDTH, CHARACTER),
  { open: /<(?<=#[ \t]*include[ \t]*<)[^>\n]*>/ },
]);

const NOT_A_NAME = '(?!(?:__attribute__|__declspec|__aligned|alignas|decltype|noexcept|throw|requires|catch) )';
const NAME = String.raw`(?<name>operator .*?|${NOT_A_NAME}${WORD})`;
/**
 * What may follow the parameters. A name with leading underscores or in capitals is a macro for an attribute.
 * No word may fit two of these, or a row of such macros would take exponential time.
 */
const QUALIFIER = String.raw`(?:const|volatile|noexcept|throw|override|final|try|&&?|__\w+|(?!__)[A-Z_][A-Z\d_]+|\(\)|\[\])`;
const TYPE_KEYWORD = '(?:class|struct|union|enum)';
/** The last word before the base classes. Those before it are macros for attributes, or scopes. */
const TYPE_NAME = String.raw`(?:(?:\S+ )*?(?<name>${WORD})(?: <>)?(?: final)?(?: : |$))?`;
const SIGNATURE = String.raw`(?<! ${TYPE_KEYWORD}) ${NAME}(?: <>)? \(\)(?: ${QUALIFIER})*`;
/** The declarations of parameters that K&R C puts after the list of their names. */
const OLD_PARAMETERS = String.raw`^[^=(]* (?<name>${WORD}) \(\) (?!${QUALIFIER}(?: |$))\w+ [^=]+$`;
const SEVERAL_NAMES = listingNames(/\btypedef(?= (?!.* : ))|\bconst(?:expr)?(?= [^=(]*(?<! operator) =)/);

export const c: Language = braceLanguage({
  lexer,
  preprocess: blankDirectives,
  nested: new RegExp(String.raw`\{(?<!\)\s*\{)(?<=\b${TYPE_KEYWORD}\b[^;{}=]*\{)`),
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
    rule(
      'type',
      String.raw`^(?!.* \(\) .* \(\)$).* (?<head>${TYPE_KEYWORD}) (?!:|__attribute__ \(\)$|__packed$)${TYPE_NAME}`,
    ),
    rule('type', String.raw` typedef(?: \w+)? (?<head>${TYPE_KEYWORD})`),
    rule('anonymous', String.raw` ${TYPE_KEYWORD}(?: |$)`),
    rule('function', OLD_PARAMETERS, 'among members'),
  ],
  declarations: [
    rule('type', String.raw`^ typedef .*?(?<name>${WORD})(?: \[\]| \(\)| __\w+)*(?<! \(\) \(\))$`),
    rule('type', ` using (?<name>${WORD}) =`),
    rule('value', String.raw` const(?:expr)? [^=(]*?(?<name>${WORD})(?: \[\]| __\w+)* =`, 'among members'),
  ],
  // A macro, or a type of pointers to functions.
  beforeNames: [/#[ \t]*define[ \t]+/g, /\btypedef\b(?:(?!\btypedef\b)[^;{}()]){0,200}\(\s*(?:\w+\s*)?\*\s*/g],
  carriedOver: { ...SEVERAL_NAMES.carriedOver, '}': /typedef(?= )/ },
  endsBefore: (statement, token, startsLine) =>
    SEVERAL_NAMES.endsBefore(statement, token, startsLine) ||
    (token === ':' && / (?:public|protected|private|signals|slots)$/.test(statement.text)),
  earlyOpening: new RegExp(OLD_PARAMETERS),
});
