// JavaScript and TypeScript, with or without JSX.
import { braceLanguage, type Grammar, rule, WORD } from '../braces.js';
import { BLOCK_COMMENT, DOUBLE_QUOTED, LINE_COMMENT, Lexer, type Literal, SINGLE_QUOTED } from '../lexer.js';
import type { Language } from '../outline.js';
import type { Statement } from '../statement.js';
import { readElement } from './jsx.js';

const KEYWORD = String.raw`(?<![\w$.])(?:return|typeof|case|in|of|else|do|void|yield|await|throw|default)`;
const CONDITION = String.raw`\b(?:if|while) ?\((?:[^()\n]|\([^()\n]{0,200}\)){0,200}\)`;
/** Where a value starts, `/` and `<` are no operators. A `!` after a value is TypeScript's, and ends that value. */
const BEFORE_VALUE = String.raw`(?:^|[(,=:[&|?{;*%~^]|(?<![\w)\]])!|(?<!\+)\+|(?<!-)-|=>|\.\.\.|${KEYWORD}|${CONDITION})`;
const COMMENT = String.raw`\/\/[^\n]{0,500}\n|\/\*(?:(?!\*\/)[^]){0,2000}\*\/`;

/** `sign` where a value starts. At the start of a line, it also counts if no blank follows as it would an operator. */
function opening(sign: string): string {
  return String.raw`${sign}(?:(?<=${BEFORE_VALUE}\s*(?:(?:${COMMENT})\s*)?${sign})|(?<=\n[ \t]*${sign})(?![\s=]))`;
}

const LITERALS: readonly Literal[] = [
  LINE_COMMENT,
  BLOCK_COMMENT,
  { open: /#(?<=^#)![^\n]*/, is: 'comments' },
  { open: /`/, inside: /\\[^]|(?<code>\$\{)|(?<end>`)/g },
  DOUBLE_QUOTED,
  SINGLE_QUOTED,
  {
    open: new RegExp(String.raw`${opening('/')}(?=[^\n/]*\/)`),
    inside: /\\.|\[(?:[^\]\\\n]+|\\.)*|(?<end>\/[a-z]*|(?=\n))/g,
  },
];
/** What follows the `<` of type parameters: `<T,>`, `<T extends U>`, `<T = U>` or `<T>(a: T)`, but not `<b>(a: T)</b>`. */
const TYPE_PARAMETERS = String.raw`const |${WORD}\s*(?:,|extends\s|=|>\((?![^=<]{0,500}<\/)\s*(?:[){[]|\.\.\.|${WORD}\??[:,]))`;
const ELEMENT: Literal = {
  // `of` is also a name, as in `of<T>(value)`.
  open: new RegExp(String.raw`${opening('<')}(?<!\bof<)(?=[\w$>])(?!${TYPE_PARAMETERS})`),
  is: 'code',
  read: readElement,
};

const DECORATOR = String.raw` @ ${WORD}(?: \. ${WORD})*(?: \(\))?`;
const MODIFIER = String.raw` (?:static|async|get|set|public|protected|private|override|abstract|readonly|\*)`;
const KEY = String.raw`(?<name>#?${WORD}|\[\]|")`;
const PARAMETERS = String.raw`(?: <>)? \(\)(?: : .*)?`;
const METHOD = String.raw`^(?:${DECORATOR}|${MODIFIER})* ${KEY}(?: \?)?${PARAMETERS}$`;
const FUNCTION = String.raw` function(?: \*)?${PARAMETERS}$`;
const ARROW = String.raw`(?:(?: <>)? \(\)(?: : [^=]*)?| ${WORD}) =>`;
/** A function without a name takes that of the variable or the property that it is given to. */
const ASSIGNED = String.raw`^(?!(?: export| declare)* type \S+ [<=])[^?]*? ${KEY}(?: : (?:[^=]|=>)*)? =(?: async)?`;
const PROPERTY = `^ ${KEY} :(?: async)?`;
const CLASS = String.raw`(?<!\.) (?<head>class|interface|enum)(?: (?!extends |implements )(?<name>${WORD}))?(?: <>)?(?: (?:extends|implements) .*)?$`;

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

const GRAMMAR: Omit<Grammar, 'lexer'> = {
  nested: /\{|=>/,
  openings: [
    rule('type', String.raw`^(?: export| declare)* type (?<name>${WORD})(?: <>)? =$`),
    rule('members', String.raw`^(?: export| declare)* (?:(?:namespace|module) [\w"]|global$)`),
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
  declarations: [
    rule('value', String.raw`^(?: export| declare)* const (?!enum )(?<name>${WORD})`, 'among members'),
    rule('type', String.raw`^(?: export| declare)* type (?<name>${WORD})(?: <>)? =`),
    // A signature without a body.
    rule('function', String.raw` function(?: \*)? (?<name>${WORD})${PARAMETERS}$`, 'among members'),
    rule('function', String.raw`^(?:${MODIFIER})* ${KEY}(?: \?)?(?: <>)? \(\) : `, 'among members'),
  ],
  // What is taken from a module is defined there.
  listsNames: /^(?: export)? const(?:\[|\{(?![^}]*\}\s*=\s*(?:require|await import)\())/,
  carriedOver: { ',': /(?<=^(?: export)? )const(?= )/ },
  endsBefore,
};

export const javascript: Language = braceLanguage({ ...GRAMMAR, lexer: new Lexer([...LITERALS, ELEMENT]) });
/** Without JSX, `<T>value` is a cast. */
export const typescript: Language = braceLanguage({ ...GRAMMAR, lexer: new Lexer(LITERALS) });
