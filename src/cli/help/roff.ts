// Lays help out as a man page.
import type { Block, Section } from './document.js';
import { packageVersion } from './version.js';

export interface ManPage {
  readonly title: string;
  /** The commands that it describes. */
  readonly names: string;
  readonly tagline: string;
  readonly before: readonly Section[];
  /** Subsections of the last section of `before`. */
  readonly options: readonly Section[];
  readonly after: readonly Section[];
}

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

export function roffPage({ title, names, tagline, before, options, after }: ManPage): string {
  const section = ({ title, blocks }: Section): string[] => [
    `.SH ${title.toUpperCase()}`,
    ...blocks.flatMap(roffBlock),
  ];
  const subsection = ({ title, blocks }: Section): string[] => [`.SS ${title}`, ...blocks.flatMap(roffBlock)];
  return [
    `.TH ${title} 1 "" "ugrep-ts ${packageVersion()}" "User Commands"`,
    '.nh',
    '.ad l',
    '.SH NAME',
    `${names} \\- ${tagline}`,
    ...before.flatMap(section),
    ...options.flatMap(subsection),
    ...after.flatMap(section),
    '',
  ].join('\n');
}
