// A section runs from its heading to the next of the same or a higher level.
import { blank } from '../mask.js';
import type { Definition, SourceText } from '../outline.js';

const FRONT_MATTER = /^---\r?\n\w[^]*?\n(?:---|\.\.\.)\r?$/my;
const FENCE = /^[ \t]*(?:[-*+] +|\d+[.)] +)?(`{3,}(?!.*`)|~{3,})/;
const HASHES = /^ {0,3}(#{1,6})(?:\s|$)/;
const UNDERLINE = /^ {0,3}(?:=+|-+)\s*$/;
/** A list item, a quote, a table, HTML, a rule or indented code, none of which an underline makes a heading. */
const NO_PARAGRAPH = /^(?: {4}|\t| {0,3}(?:[-*+]\s|\d+[.)]\s|[>|<]|[-*_]{3,}\s*$))/;

interface Heading {
  readonly line: number;
  readonly level: number;
}

export function parse({ text }: SourceText): Definition[] {
  const lines = text.split('\n');
  const definitions: Definition[] = [];
  const open: Heading[] = [];
  for (const heading of [...headingsOf(text), { line: lines.length + 1, level: 0 }]) {
    let last = heading.line - 1;
    while (last > 0 && lines[last - 1].trim() === '') last--;
    for (let top = open.at(-1); top && top.level >= heading.level; open.pop(), top = open.at(-1)) {
      definitions.push({ first: top.line, line: top.line, last });
    }
    open.push(heading);
  }
  return definitions;
}

function* headingsOf(text: string): Generator<Heading> {
  /** Matches the line that ends the code or the comment that is open. */
  let closer: RegExp | undefined;
  /** The first line of the block of text that is open, and whether that is a paragraph. */
  let block: { line: number; isParagraph: boolean } | undefined;
  for (const [index, content] of text.replace(FRONT_MATTER, blank).split('\n').entries()) {
    if (closer !== undefined) {
      if (closer.test(content)) closer = undefined;
      continue;
    }
    const fence = FENCE.exec(content)?.[1];
    const level = HASHES.exec(content)?.[1].length;
    const underlined = block?.isParagraph && UNDERLINE.test(content) ? block : undefined;
    if (fence !== undefined) closer = new RegExp(`^\\s*${fence}+\\s*$`);
    else if (/^\s*<!--(?!.*-->)/.test(content)) closer = /-->/;
    else if (level !== undefined) yield { line: index + 1, level };
    else if (underlined) yield { line: underlined.line, level: content.includes('=') ? 1 : 2 };
    if (closer ?? level ?? underlined ?? content.trim() === '') block = undefined;
    else if (block === undefined || (NO_PARAGRAPH.test(content) && /^ {0,3}\S/.test(content))) {
      block = { line: index + 1, isParagraph: !NO_PARAGRAPH.test(content) };
    }
  }
}
