import { braceLanguage, listingNames, rule, WORD } from '../braces.js';
import { BLOCK_COMMENT, CHARACTER, DOUBLE_QUOTED, LINE_COMMENT, Lexer } from '../lexer.js';
import type { Language } from '../outline.js';
import { blankDirectives } from './preprocessor.js';

/** As many quotes end it as have opened it, and as many braces open an interpolation as it has dollars. */
function insideRawString({ 0: quotes, groups }: RegExpExecArray): RegExp {
  const dollars = groups?.prefix.length;
  return new RegExp(
    `(?<end>"{${quotes.length}})${dollars ? String.raw`|(?<code>\{(?=\{{${dollars - 1}}(?!\{)))` : ''}`,
    'g',
  );
}

const lexer = new Lexer([
  LINE_COMMENT,
  BLOCK_COMMENT,
  { open: /"(?<=(?<prefix>\$@|@\$)")/, inside: /""|\{\{|(?<code>\{)|(?<end>")/g },
  { open: /"(?<=(?<prefix>@)")/, inside: /""|(?<end>")/g },
  { open: /"(?<=(?<prefix>\$*)")"{2,}/, inside: insideRawString },
  { open: /"(?<=(?<prefix>\$)")/, inside: /\\.|\{\{|(?<code>\{)|(?<end>"|(?=\n))/g },
  { open: /:(?<!::)(?!:)[^}\n]*/, isFormat: true },
  // The text of these directives is a message, which may hold a lone quote.
  { open: /#(?:region|endregion|error|warning)\b[^\n]*/, is: 'escaped' },
  DOUBLE_QUOTED,
  CHARACTER,
]);

const TYPE = String.raw`(?<![:,.]) (?:class|struct|interface|enum|record(?! class | struct )) (?<name>${WORD})`;
const AFTER_PARAMETERS = String.raw`(?: : (?:base|this) \(\))?(?: where .*?)?`;
const METHOD = String.raw`(?<name>operator .*?|${WORD})(?: <>)? \(\)${AFTER_PARAMETERS}`;
const PROPERTY = String.raw`(?<name>this(?= \[)|${WORD})(?: \[\])?`;
/** In code, only a return type tells a function from a call or a statement. */
const RETURN_TYPE = String.raw`^(?!.* (?:new|else|return|await|case|do|is|when|if|while|for|foreach|using|lock|switch) )[^=:]*[\w>\]?)]`;

export const csharp: Language = braceLanguage({
  lexer,
  preprocess: blankDirectives,
  nested: /\{/,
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
  declarations: [
    rule('value', ` (?:const|static readonly) (?:[^=]* )?(?<name>${WORD}) =`, 'among members'),
    rule('type', ` using (?<name>${WORD}) =`, 'among members'),
  ],
  ...listingNames(/\b(?:const|static readonly)(?= [^=]* =)/),
});
