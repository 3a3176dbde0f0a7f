// A definition lasts while the logical lines after it are indented further.
import { DOUBLE_QUOTED, HASH_COMMENT, Masker, SINGLE_QUOTED } from '../mask.js';
import type { Definition, SourceText } from '../outline.js';

const masker = new Masker([
  HASH_COMMENT,
  { open: /"""/, inside: /\\[^]|(?<end>""")/g },
  { open: /'''/, inside: /\\[^]|(?<end>''')/g },
  DOUBLE_QUOTED,
  SINGLE_QUOTED,
]);

const DEFINITION = /^\s*(?:async\s+)?(?:def|class)\s/;
const OPENER = /[([{\x01]/g;
const CLOSER = /[)\]}\x02]/g;
const TAB_STOP = 8;

export function parse({ text }: SourceText): Definition[] {
  const definitions: Definition[] = [];
  const open: { indent: number; first: number; line: number }[] = [];
  let [depth, isContinued, last] = [0, false, 0];
  let firstDecorator: number | undefined;
  const closeFrom = (indent: number): void => {
    for (let top = open.at(-1); top && top.indent >= indent; open.pop(), top = open.at(-1)) {
      definitions.push({ first: top.first, line: top.line, last });
    }
  };
  for (const [index, code] of masker.mask(text).split('\n').entries()) {
    if (code.trim() === '') continue;
    const isDefinition = DEFINITION.test(code);
    // No bracket can hold a definition, so one that was left open ends here.
    if (isDefinition || (depth === 0 && !isContinued)) {
      const indent = indentOf(code);
      closeFrom(indent);
      if (isDefinition) open.push({ indent, first: firstDecorator ?? index + 1, line: index + 1 });
      firstDecorator = code.trimStart().startsWith('@') ? (firstDecorator ?? index + 1) : undefined;
      depth = 0;
    }
    depth = Math.max(0, depth + (code.match(OPENER)?.length ?? 0) - (code.match(CLOSER)?.length ?? 0));
    isContinued = /\\\r?$/.test(code);
    last = index + 1;
  }
  closeFrom(0);
  return definitions;
}

function indentOf(code: string): number {
  let columns = 0;
  for (const blank of /^[ \t]*/.exec(code)?.[0] ?? '') columns += blank === ' ' ? 1 : TAB_STOP - (columns % TAB_STOP);
  return columns;
}
