import { braceLanguage, rule, WORD } from '../braces.js';
import { CHARACTER, LINE_COMMENT, Lexer, NESTING_COMMENT } from '../lexer.js';
import type { Language } from '../outline.js';

const lexer = new Lexer([
  LINE_COMMENT,
  NESTING_COMMENT,
  { open: /"""/, inside: /(?<code>\$\{)|(?<name>\$[a-zA-Z_]\w*)|(?<end>"{3,})/g },
  { open: /"/, inside: /\\.|(?<code>\$\{)|(?<name>\$[a-zA-Z_]\w*)|(?<end>"|(?=\n))/g },
  // A name in backticks, which may hold any character.
  { open: /`[^`\n]+`/, is: 'escaped' },
  CHARACTER,
]);

const ANNOTATION = String.raw` @ \w+(?: [.:] \w+)*(?: \(\))?`;
const UNFINISHED = new RegExp(String.raw`(?:[,.:=<&|*/]|->|(?<![+-] )[+-])$|^(?:${ANNOTATION})+$`);
const CONTINUATION = /^(?:[.?:={]|&&|\|\||->|else|catch|finally|where|by|as|constructor)$/;
const NAME = `(?<name>${WORD}|")`;

/** A definition is a whole statement, since it may have an expression for a body, or no body. */
export const kotlin: Language = braceLanguage({
  lexer,
  nested: /\b(?:fun|class|interface|object|constructor|init|const)\b/,
  openings: [rule('value', '')],
  statements: [
    rule('function', String.raw`^[^={]* fun (?:[^=({]* )?${NAME} \(\)`),
    rule('type', String.raw`^[^={]*?(?<!::|\.) (?<head>class|interface|object)(?: ${NAME}| |$)`),
    rule('function', String.raw`^(?:${ANNOTATION})*(?: \w+)? (?<head>constructor \(\)|init \{\}$)`),
  ],
  declarations: [
    rule('value', String.raw`^[^={]*? (?:val|typealias)(?: <>)?(?: \S+(?: <>)? \.)* ${NAME}`, 'among members'),
    rule('value', ` const val ${NAME}`),
  ],
  endsBefore: ({ text }, token, startsLine) =>
    startsLine &&
    !UNFINISHED.test(text) &&
    (!CONTINUATION.test(token) || (token === 'constructor' && !/ class \S+(?: <>)?$/.test(text))),
});
