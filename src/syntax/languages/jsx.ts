// An element of JSX. Its tags and what stands in braces are code. Its text and its quoted attributes are strings.
import type { Scan } from '../lexer.js';

/** What matters within a tag. A `<` opens the type arguments of a component. */
const IN_TAG = /(?<string>"[^"]*"|'[^']*')|(?<comment>\/\/[^\n]*|\/\*[^]*?\*\/)|\/>|=>|[<>{]/g;
/** Text cannot hold `>` or `}`. So where one comes, this was no element, and ends. */
const IN_TEXT = /<\/[^<>]*>|[<>{}]/g;

/** Returns the end of the element whose `<` is at `start`. */
export function readElement(scan: Scan, start: number): number {
  const { text, regions } = scan;
  let at = start;
  let depth = 0;
  do {
    IN_TEXT.lastIndex = at;
    const next = IN_TEXT.exec(text);
    if (next === null || next[0] === '>' || next[0] === '}') return at;
    regions.switchTo('strings', at);
    regions.switchTo('code', next.index);
    at = IN_TEXT.lastIndex;
    if (next[0] === '{') at = scan.readInterpolation(at);
    else if (next[0] !== '<') depth--;
    else {
      at = readTag(scan, at);
      if (text[at - 2] !== '/') depth++;
    }
  } while (depth > 0);
  return at;
}

function readTag(scan: Scan, from: number): number {
  let at = from;
  for (let angles = 1; angles > 0;) {
    IN_TAG.lastIndex = at;
    const next = IN_TAG.exec(scan.text);
    if (next === null) return scan.text.length;
    at = IN_TAG.lastIndex;
    if (next.groups?.string) scan.readLiteral({}, next.index, at);
    else if (next.groups?.comment) scan.readLiteral({ is: 'comments' }, next.index, at);
    else if (next[0] === '{') at = scan.readInterpolation(at);
    else if (next[0] === '<') angles++;
    else if (next[0] !== '=>') angles--;
  }
  return at;
}
