// JavaScript and TypeScript, with or without JSX.
import { braceParser, rule, WORD } from '../braces.js';
import { BLOCK_COMMENT, DOUBLE_QUOTED, LINE_COMMENT, Masker, SINGLE_QUOTED } from '../mask.js';
import type { Statement } from '../statement.js';

const KEYWORD = String.raw`\b(?:return|typeof|case|in|of|else|void|yield|await|throw|from|import)`;
/** A slash divides if it follows a value. */
const REGEX_START = String.raw`\/(?:(?<=(?:[(,=:[!&|?{;+*%]|=>|${KEYWORD})\s{0,200}\/)|(?<=(?:^|\n)[ \t]*\/)(?![ >]))`;

const masker = new Masker([
  LINE_COMMENT,
  BLOCK_COMMENT,
  { open: /`/, inside: /\\[^]|(?<code>\$\{)|(?<end>`)/g },
  DOUBLE_QUOTED,
  // After a word it is an apostrophe in the text of JSX.
  { ...SINGLE_QUOTED, open: new RegExp(String.raw`'(?:(?<!\w')|(?<=${KEYWORD}'))`) },
  { open: new RegExp(String.raw`${REGEX_START}(?:[^\\/[\n]|\\.|\[(?:[^\]\\\n]|\\.){0,2000}\]){1,20000}\/`) },
]);

const DECORATOR = String.raw` @ ${WORD}(?: \. ${WORD})*(?: \(\))?`;
const MODIFIER = String.raw` (?:static|async|get|set|public|protected|private|override|abstract|readonly|\*|#)`;
const KEY = String.raw`(?<name>${WORD}|\[\]|")`;
const PARAMETERS = String.raw`(?: <>)? \(\)(?: : .*)?`;
const METHOD = String.raw`^(?:${DECORATOR}|${MODIFIER})* ${KEY}(?: \?)?${PARAMETERS}$`;
const FUNCTION = String.raw` function(?: \*)?${PARAMETERS}$`;
const ARROW = String.raw`(?:(?: <>)? \(\)(?: : [^=]*)?| ${WORD}) =>`;
/** A function without a name takes that of the variable or the property that it is given to. */
const ASSIGNED = String.raw`^(?!(?: export| declare)* type \S+ [<=])[^?]*? ${KEY}(?: : (?:[^=]|=>)*)? =(?: async)?`;
const PROPERTY = `^ ${KEY} :(?: async)?`;
const CLASS = String.raw`(?<!\.) (?<name>class|interface|enum)(?: ${WORD})?(?: <>)?(?: (?:extends|implements) .*)?$`;

const UNFINISHED = new RegExp(
  String.raw`(?:[,.:?=<&|*/%]|=>|(?<![+-] )[+-]| (?:extends|implements|new|function|async|export|default|const|let|var|as))$|^(?:${DECORATOR})+$`,
);
const CONTINUATION =
  /^(?:[-.?:=({+*/%<>|&,]|=>|&&|\|\||[=!]==?|[<>]=|extends|implements|as|satisfies|instanceof|catch)$/;

function endsBefore(statement: Statement, token: string, startsLine: boolean): boolean {
  if (token === ',')
    return !statement.isInAngles && !/ (?:implements|interface \S+(?: <>)? extends) /.test(statement.text);
  if (!startsLine) return false;
  return !CONTINUATION.test(token) && !UNFINISHED.test(statement.text) && !/ < \S+ extends /.test(statement.text);
}

export const parse = braceParser({
  mask: (text) => masker.mask(text),
  openings: [
    rule('type', String.raw`^(?: export| declare)* type (?<name>${WORD})(?: <>)? =$`),
    // An object, or the type of one.
    rule(
      'value',
      String.raw`[,:?=<&|]$| (?:return|extends|keyof|is|as|satisfies|readonly|const|let|var)$|^(?: export| declare)* type \S+ [<=]`,
    ),
    rule('type', CLASS),
    rule('function', String.raw` function(?: \*)? (?<name>${WORD})${PARAMETERS}$`),
    rule('function', `${ASSIGNED}(?:${FUNCTION}|${ARROW}$)`),
    rule('function', `${PROPERTY}(?:${FUNCTION}|${ARROW}$)`),
    rule('anonymous', FUNCTION),
    rule('block', String.raw`^ (?:if|for|while|switch|with) \(\)$`),
    // Its statement goes on, so that the `catch` after it is not taken for a method.
    rule('value', ' try$'),
    rule('function', METHOD),
    rule('anonymous', `${ARROW}$`),
  ],
  statements: [rule('function', `${ASSIGNED}${ARROW} `)],
  endsBefore,
});
