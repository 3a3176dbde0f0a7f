import { braceLanguage, listingNames, rule, WORD } from '../braces.js';
import { BLOCK_COMMENT, Lexer } from '../lexer.js';
import type { Language } from '../outline.js';

/** What lies around the code is text that it prints. */
const HTML = { open: /\?>/, inside: /(?<end><\?(?:php\b|=|(?!xml)))/g };
const INTERPOLATION = String.raw`\\[^]|(?<code>\{(?=\$)|\$\{)|(?<name>\$[a-zA-Z_]\w*(?:->[a-zA-Z_]\w*|\[\$?\w+\])?)`;

function insideHereDocument({ groups = {} }: RegExpExecArray): RegExp {
  const end = String.raw`(?<end>\n[ \t]*${groups.label}\b)`;
  return new RegExp(groups.quote === "'" ? end : `${end}|${INTERPOLATION.replace('[^]', '.')}`, 'g');
}

const lexer = new Lexer(
  [
    HTML,
    { open: /\/\/[^\n]*?(?=\n|\?>|$)/, is: 'comments' },
    { open: /#(?!\[)[^\n]*?(?=\n|\?>|$)/, is: 'comments' },
    BLOCK_COMMENT,
    { open: /<<<[ \t]*(?<quote>["']?)(?<label>\w+)/, inside: insideHereDocument },
    { open: /"/, inside: new RegExp(`${INTERPOLATION}|(?<end>")`, 'g') },
    { open: /'/, inside: /\\[^]|(?<end>')/g },
  ],
  HTML.inside,
);

const FUNCTION = rule('function', String.raw` function(?: &)? (?<name>${WORD}) \(\)`);

export const php: Language = braceLanguage({
  lexer,
  nested: /\b(?:function|class|interface|trait|enum)\b/,
  openings: [
    rule('members', ' namespace(?: |$)'),
    FUNCTION,
    rule('anonymous', String.raw`(?<!::|->) function(?: &)? \(\)| new class(?: |$)`),
    rule('type', `(?<!::|->) (?:class|interface|trait|enum) (?<name>${WORD})`),
  ],
  statements: [FUNCTION],
  declarations: [rule('value', ` const (?:[^=]* )?(?<name>${WORD}) =`)],
  ...listingNames(/\bconst(?= [^=]* =)/),
});
