// A section runs from its heading to the next of the same or a higher level. Fenced blocks and spans in backticks are
// code, and the prose counts as strings.
import type { Definition, Language } from '../outline.js';
import type { Code, Regions } from '../regions.js';

const FRONT_MATTER = /^---\r?\n\w[^]*?\n(?:---|\.\.\.)\r?(?=\n|$)/;
const FENCE = /^[ \t]*(?:[-*+] +|\d+[.)] +)?(`{3,}(?!.*`)|~{3,})/;
const HASHES = /^ {0,3}(#{1,6})(?:\s|$)/;
const UNDERLINE = /^ {0,3}(?:=+|-+)\s*$/;
/** A list item, a quote, a table, HTML, a rule or indented code, none of which an underline makes a heading. */
const NO_PARAGRAPH = /^(?: {4}|\t| {0,3}(?:[-*+]\s|\d+[.)]\s|[>|<]|[-*_]{3,}\s*$))/;

/** A fenced block, a comment, an escape, or a span in backticks, which ends within its paragraph. */
const NOT_PROSE =
  /^[ \t>]*(?:[-*+] +|\d+[.)] +)?(`{3,}(?!.*`)|~{3,})[^]*?(?:\n[ \t>]*\1[`~]*[ \t]*$|(?![^]))|(<!--[^]*?(?:-->|(?![^])))|(\\.)|(?<!`)(`+)(?!`)(?:(?!\n\s*\n)[^]){1,2000}?(?<!`)\4(?!`)/gm;

interface Heading {
  readonly start: number;
  readonly level: number;
}

function read(text: string, regions: Regions): void {
  regions.switchTo('strings', 0);
  for (const { 0: found, 2: comment, 3: escape, index } of text.matchAll(NOT_PROSE)) {
    if (escape) continue;
    regions.switchTo(comment ? 'comments' : 'code', index);
    regions.switchTo('strings', index + found.length);
  }
}

function outline({ text }: Code): Definition[] {
  const definitions: Definition[] = [];
  const open: Heading[] = [];
  for (const heading of [...headingsOf(text), { start: text.length, level: 0 }]) {
    const end = text.slice(0, heading.start).trimEnd().length - 1;
    for (let top = open.at(-1); top && top.level >= heading.level; open.pop(), top = open.at(-1)) {
      definitions.push({ start: top.start, head: top.start, end });
    }
    open.push(heading);
  }
  return definitions;
}

function* headingsOf(text: string): Generator<Heading> {
  /** Matches the line that ends the code or the comment that is open. */
  let closer: RegExp | undefined;
  /** Where the block of text that is open starts, and whether it is a paragraph. */
  let block: { start: number; isParagraph: boolean } | undefined;
  let next = FRONT_MATTER.exec(text)?.[0].length ?? 0;
  for (const content of text.slice(next).split('\n')) {
    const start = next;
    next += content.length + 1;
    if (closer !== undefined) {
      if (closer.test(content)) closer = undefined;
      continue;
    }
    const fence = FENCE.exec(content)?.[1];
    const level = HASHES.exec(content)?.[1].length;
    const underlined = block?.isParagraph && UNDERLINE.test(content) ? block : undefined;
    if (fence !== undefined) closer = new RegExp(`^\\s*${fence}+\\s*$`);
    else if (/^\s*<!--(?!.*-->)/.test(content)) closer = /-->/;
    else if (level !== undefined) yield { start, level };
    else if (underlined) yield { start: underlined.start, level: content.includes('=') ? 1 : 2 };
    if (closer ?? level ?? underlined ?? content.trim() === '') block = undefined;
    else if (block === undefined || (NO_PARAGRAPH.test(content) && /^ {0,3}\S/.test(content))) {
      block = { start, isParagraph: !NO_PARAGRAPH.test(content) };
    }
  }
}

export const markdown: Language = { lexer: { read }, outline };
