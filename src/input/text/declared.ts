// What a file says about its own encoding.
import { encodingOfLabel, GUESSED_ENCODING, loadIconv } from './encodings.js';

/** How much of a source's start may hold a declaration. */
export const OPENING_BYTES = 4 << 10;

const DECLARATIONS = [
  /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.:-]+)/,
  /<meta\s[^>]*?\bcharset\s*=\s*["']?\s*([\w.:-]+)/i,
  /^@charset "([\w.:-]+)"/,
  // The comment in the first two lines that Python, Ruby, Emacs and Vim read.
  /^(?:.*(?:\r\n?|\n))?[ \t]*(?:[#;%]|\/[/*]|--|<!--|\.\\"|"|.*-\*-).*?coding[:=][ \t]*([\w.-]+)/,
  // The header of a gettext catalogue.
  /^"Content-Type: *text\/plain; *charset=([\w.:-]+)/m,
];

/** Each of them holds one of these words, which most files lack. */
const KEYWORD = /coding|charset/i;

const HTML_COMMENT = /<!--[^]*?-->/g;
/** What Emacs adds to a name for the line ends. */
const LINE_END_SUFFIX = /-(unix|dos|mac)$/i;
/** An encoding in which the declaration itself could not have been read, or that the bytes are known not to be in. */
const IMPOSSIBLE = /^(utf|ucs|unicode|iso-2022|ascii|us-ascii|binary|base64|hex|cesu|x-user)/i;

/** The encoding that the `opening` of text which is not UTF-8 declares, if it can be that one. */
export function declaredEncoding(opening: string): string | undefined {
  if (!KEYWORD.test(opening)) return undefined;
  const text = opening.replace(HTML_COMMENT, (comment) => (/<meta\s/i.test(comment) ? '' : comment));
  const label = DECLARATIONS.map((declaration) => declaration.exec(text)?.[1]).find(Boolean);
  if (label === undefined || IMPOSSIBLE.test(label)) return undefined;
  const name = label.replace(LINE_END_SUFFIX, '').replace(/^(?:iso-)?latin[-_](\d)$/i, 'latin$1');
  const encoding = encodingOfLabel(name) ?? encodingOfLabel(name.replaceAll('_', '-'));
  if (encoding === undefined) return loadIconv().encodingExists(name) ? name.toLowerCase() : undefined;
  if (IMPOSSIBLE.test(encoding)) return undefined;
  return encoding === 'windows-1252' ? GUESSED_ENCODING : encoding;
}
