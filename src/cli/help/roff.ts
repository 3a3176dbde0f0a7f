// Lays help out as a man page.
import type { Block, Section } from './document.js';
import { packageVersion } from './version.js';

const ROFF_ESCAPES: Record<string, string> = {
  '\\': '\\e',
  '-': '\\-',
  "'": '\\(aq',
  '"': '\\(dq',
  '^': '\\(ha',
  '~': '\\(ti',
};

/** Escapes text so that roff keeps its quotes and dashes, and examples can be pasted into a shell. */
function roff(text: string): string {
  const escape = (sign: string): string =>
    ROFF_ESCAPES[sign] ?? `\\[u${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}]`;
  return `\\&${text.replace(/[\\\-'"^~\u0080-\uffff]/g, escape)}`;
}

function roffBlock(block: Block): string[] {
  if (typeof block === 'string') return ['.PP', roff(block)];
  return block.flatMap(([term, meaning]) => ['.TP', `\\fB${roff(term)}\\fR`, roff(meaning)]);
}

function roffSection(heading: string, { blocks, subsections = [] }: Section): string[] {
  return [heading, ...blocks.flatMap(roffBlock), ...subsections.flatMap((sub) => roffSection(`.SS ${sub.title}`, sub))];
}

/** `names` are the commands that it describes. */
export function roffPage(title: string, names: string, tagline: string, sections: readonly Section[]): string {
  return [
    `.TH ${title} 1 "" "ugrep-ts ${packageVersion()}" "User Commands"`,
    '.nh',
    '.ad l',
    '.SH NAME',
    `${names} \\- ${tagline}`,
    ...sections.flatMap((section) => roffSection(`.SH ${section.title.toUpperCase()}`, section)),
    '',
  ].join('\n');
}
