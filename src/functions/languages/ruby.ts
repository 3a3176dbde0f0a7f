// Pairs each `end` with the keyword that it closes.
import { escapeRegex, HASH_COMMENT, Masker } from '../mask.js';
import type { Definition, SourceText } from '../outline.js';

const CLOSERS: Readonly<Record<string, string | undefined>> = { '(': ')', '[': ']', '{': '}', '<': '>' };
/** What stands before a place where a value starts, so that `/`, `%` or `?` there is no operator. */
const BEFORE_VALUE = String.raw`(?:(?:^|[\n(,=[{!&|?:;~]|=>|\b(?:if|elsif|unless|when|while|until|and|or|not|return|then))[ \t]*)`;

/** `sign` opens a literal where a value starts, or as the first argument of a call without parentheses. */
function opening(sign: string, rest: string): RegExp {
  return new RegExp(String.raw`${sign}(?:(?<=${BEFORE_VALUE}${sign})|(?<=\w ${sign})(?<!def .)(?![\s=]))${rest}`);
}

function insidePercent({ groups = {} }: RegExpExecArray): RegExp {
  const closer = CLOSERS[groups.delimiter];
  const nest = closer === undefined ? '' : `|(?<nest>${escapeRegex(groups.delimiter)})`;
  const code = /[qwis]/.test(groups.type) ? '' : String.raw`|(?<code>#\{)`;
  return new RegExp(String.raw`\\[^]${code}${nest}|(?<end>${escapeRegex(closer ?? groups.delimiter)})`, 'g');
}

const masker = new Masker([
  // A here document starts on the line after its label.
  {
    open: /\n(?<=(?:^|\n)(?![ \t]*#).{0,300}(?<!class )<<(?:[~-]["'`]?(?<label>\w+)|["']?(?<capitals>[A-Z_]{2}\w*))\b.{0,300}\r?\n)/,
    inside: ({ groups }) => new RegExp(String.raw`(?<end>^[ \t]*${groups?.label ?? groups?.capitals}\r?$)`, 'gm'),
  },
  { open: /(?<=^|\n)=begin\b/, inside: /(?<end>\n=end\b.*)/g, isComment: true },
  { open: /(?<=\n)__END__\r?\n[^]*/, isComment: true },
  // Variables and symbols whose names look like the start of a literal.
  { open: /\$["'`/?]|:[/%`](?=[\s,)\]])|(?<=def )`/ },
  { open: opening(String.raw`\?`, String.raw`\\?[^\s\w]`) },
  HASH_COMMENT,
  { open: /"/, inside: /\\[^]|(?<code>#\{)|(?<end>")/g },
  { open: /`/, inside: /\\[^]|(?<code>#\{)|(?<end>`)/g },
  { open: /'/, inside: /\\[^]|(?<end>')/g },
  { open: opening('%', String.raw`(?<type>[qQwWiIrsx]?)(?<delimiter>[^\w\s=])`), inside: insidePercent },
  { open: opening(String.raw`\/`, ''), inside: /\\[^]|(?<code>#\{)|(?<end>\/)/g },
]);

/** A keyword that is not a method's name, a symbol or a label. */
const KEYWORD =
  /(?<![\w@$]|(?<!\.)\.|(?<![\w"]):|::|\bdef +)(?:def|class|module|if|unless|while|until|for|case|begin|do|end)(?![\w?!]|:(?!:))/g;
/** After anything else, `if` and its kin modify the statement before them, and have no `end`. */
const BEFORE_STATEMENT = /(?:^|[;=([{,|&+*<>:]|\s[?!-]|\b(?:then|else|do|and|or|not|begin))\s*$/;
const ENDLESS_DEF = /^def\s+[\w.]+[?!]?(?:\s*\([^)]*\)\s*|\s+)=\s/;
const LOOK_AROUND = 200;

export function parse(source: SourceText): Definition[] {
  const text = masker.mask(source.text);
  const definitions: Definition[] = [];
  const open: { keyword: string; line: number; awaitsDo: boolean }[] = [];
  const close = (last: number): void => {
    const { keyword = '', line = 0 } = open.pop() ?? {};
    if (/^(def|class|module)$/.test(keyword)) definitions.push({ first: line, line, last });
  };
  for (const { 0: keyword, index } of text.matchAll(KEYWORD)) {
    const line = source.lineAt(index);
    const top = open.at(-1);
    if (keyword === 'end') close(line);
    else if (keyword === 'do' && top?.awaitsDo && top.line === line) top.awaitsDo = false;
    else if (!isModifier(keyword, text, index, source.startOf(line))) {
      // `class << self` is part of the class around it.
      const isSingleton = /^class\s*<</.test(text.slice(index, index + LOOK_AROUND));
      open.push({ keyword: isSingleton ? '' : keyword, line, awaitsDo: /^(while|until|for)$/.test(keyword) });
      if (ENDLESS_DEF.test(text.slice(index, index + LOOK_AROUND))) close(line);
    }
  }
  while (open.length > 0) close(source.lineCount);
  return definitions;
}

function isModifier(keyword: string, text: string, at: number, lineStart: number): boolean {
  if (!/^(if|unless|while|until)$/.test(keyword)) return false;
  const before = text.slice(Math.max(lineStart, at - LOOK_AROUND), at);
  const continuesLine = /\\\r?\n$/.test(text.slice(Math.max(0, lineStart - 3), lineStart));
  return before.trim() === '' ? continuesLine : !BEFORE_STATEMENT.test(before);
}
