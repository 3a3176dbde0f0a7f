// The headers and footers that Excel prints on a sheet's pages. Old and new workbooks mark them up with the same codes.
import { linePassage, sheetPlace, type Passage } from './places.js';

/** A font, a size, a colour, a page number with an offset, or any other code of one character. */
const CODE = /&("[^"]*"|\d+|K[\dA-Fa-f+-]{6}|P[+-]\d+|[^])/g;
/** These start the left, centre and right section. */
const SECTIONS = ['L', 'C', 'R'];
/** What is left of `Page 1 of 2` without its fields. */
const PAGE_LABEL = /^ *Page *((of|\/) *)?(\n|$)/gm;

/** One line for each section that has text. Fields such as the page number have none until the sheet is printed. */
export function headerPassages(sheet: string, headers: readonly string[]): Passage[] {
  const text = headers.map((header) => header.replace(CODE, (_, code: string) => textOf(code))).join('\n');
  const lines = withoutPageLabels(text).split('\n');
  return [...new Set(lines.map((line) => line.trim()))].map((line) => linePassage(line, sheetPlace(sheet)));
}

/** LibreOffice gives every sheet such a footer, so a search for `page` would list all its workbooks. */
export function withoutPageLabels(text: string): string {
  return text.replace(PAGE_LABEL, '');
}

function textOf(code: string): string {
  if (SECTIONS.includes(code)) return '\n';
  return code === '&' ? '&' : '';
}
