import { columnsOf } from '../../options/resolve/output.js';
import type { Surroundings } from '../../options/surroundings.js';
import type { Block, Row, Section } from './document.js';

const MAX_WIDTH = 110;
const MIN_WIDTH = 20;
const INDENT = 2;
const GAP = 2;

/** Breaks text at spaces. A word that is longer than a line is split. */
function wrap(text: string, width: number): string[] {
  const line = new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{${width}}`, 'g');
  return text.match(line) ?? [];
}

function indented(text: string, indent: number, width: number): string[] {
  return wrap(text, width - indent).map((line) => ' '.repeat(indent) + line);
}

/** Two columns. A term that is too long for the first gets a line of its own. */
function layOutRows(rows: readonly Row[], width: number): string[] {
  const maxTermWidth = Math.floor(width / 3);
  const fitting = rows.map(([term]) => term.length).filter((length) => length <= maxTermWidth);
  const column = INDENT + Math.max(...fitting, INDENT) + GAP;
  return rows.flatMap(([term, meaning]) => {
    const [first, ...rest] = indented(meaning, column, width);
    if (term.length > maxTermWidth) return [...indented(term, INDENT, width), first, ...rest];
    return [(' '.repeat(INDENT) + term).padEnd(column) + first.trimStart(), ...rest];
  });
}

function layOutBlock(block: Block, width: number): string {
  return (typeof block === 'string' ? indented(block, INDENT, width) : layOutRows(block, width)).join('\n');
}

/** The sections as text that fits the terminal. */
export function layOut(sections: readonly Section[], surroundings: Surroundings): string {
  const width = Math.max(Math.min(columnsOf(surroundings), MAX_WIDTH), MIN_WIDTH);
  const layOutSection = ({ title, blocks }: Section): string =>
    `${wrap(title, width).join('\n')}\n${blocks.map((block) => layOutBlock(block, width)).join('\n\n')}\n`;
  return sections.map(layOutSection).join('\n');
}
