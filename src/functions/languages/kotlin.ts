import { braceParser, rule, WORD } from '../braces.js';
import { CHARACTER, LINE_COMMENT, Masker, NESTING_COMMENT } from '../mask.js';

const masker = new Masker([
  LINE_COMMENT,
  NESTING_COMMENT,
  { open: /"""/, inside: /(?<code>\$\{)|(?<end>"{3,})/g },
  { open: /"/, inside: /\\.|(?<code>\$\{)|(?<end>"|(?=\n))/g },
  // A name in backticks, which may hold any character.
  { open: /`[^`\n]+`/ },
  CHARACTER,
]);

const ANNOTATION = String.raw` @ \w+(?: [.:] \w+)*(?: \(\))?`;
const UNFINISHED = new RegExp(String.raw`(?:[,.:=<&|*/]|->|(?<![+-] )[+-])$|^(?:${ANNOTATION})+$`);
const CONTINUATION = /^(?:[.?:={]|&&|\|\||->|else|catch|finally|where|by|as|constructor)$/;
const NAME = `(?<name>${WORD}|")`;

/** A definition is a whole statement, since it may have an expression for a body, or no body. */
export const parse = braceParser({
  mask: (text) => masker.mask(text),
  openings: [rule('value', '')],
  statements: [
    rule('function', String.raw`^[^={]* fun (?:[^=({]* )?${NAME} \(\)`),
    rule('type', String.raw`^[^={]*?(?<!::|\.) (?<name>class|interface|object)(?: |$)`),
    rule('function', String.raw`^(?:${ANNOTATION})*(?: \w+)? (?<name>constructor \(\)|init \{\}$)`),
  ],
  endsBefore: ({ text }, token, startsLine) =>
    startsLine &&
    !UNFINISHED.test(text) &&
    (!CONTINUATION.test(token) || (token === 'constructor' && !/ class \S+(?: <>)?$/.test(text))),
});
