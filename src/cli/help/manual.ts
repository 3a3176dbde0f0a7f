// The man page and docs/options.md. The build writes them; the command never loads this.
import { OPTION_GROUPS } from '../../options/table.js';
import { sectionOf, type Block, type Section } from './document.js';
import { COMMANDS, CONFIGS, CONVENTIONS, ENVIRONMENT, examples, EXIT_STATUS, TAGLINE, usage } from './overview.js';
import { TOPICS } from './pages.js';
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
  return `\\&${text.replace(/[\\\-'"^~]/g, (sign) => ROFF_ESCAPES[sign])}`;
}

function roffBlock(block: Block): string[] {
  if (typeof block === 'string') return ['.PP', roff(block)];
  return block.flatMap(([term, meaning]) => ['.TP', `\\fB${roff(term)}\\fR`, roff(meaning)]);
}

export function manPage(): string {
  const section = ({ title, blocks }: Section): string[] => [
    `.SH ${title.toUpperCase()}`,
    ...blocks.flatMap(roffBlock),
  ];
  const subsection = ({ title, blocks }: Section): string[] => [`.SS ${title}`, ...blocks.flatMap(roffBlock)];
  return [
    `.TH UGREP 1 "" "ugrep-ts ${packageVersion()}" "User Commands"`,
    '.nh',
    '.ad l',
    '.SH NAME',
    `ug, ugrep \\- ${TAGLINE}`,
    ...[{ ...usage('ug'), title: 'Synopsis' }, COMMANDS, examples('ug')].flatMap(section),
    ...section({ ...CONVENTIONS, title: 'Options' }),
    ...OPTION_GROUPS.map(sectionOf).flatMap(subsection),
    ...[...Object.values(TOPICS), CONFIGS, ENVIRONMENT, EXIT_STATUS].flatMap(section),
    '',
  ].join('\n');
}

function markdownBlock(block: Block): string {
  const prose = (text: string): string => text.replace(/[\\*_<~]/g, '\\$&');
  if (typeof block === 'string') return prose(block);
  return block.map(([term, meaning]) => `- \`${term}\`: ${prose(meaning)}`).join('\n');
}

export function optionsPage(): string {
  const sections = [CONVENTIONS, ...OPTION_GROUPS.map(sectionOf), ENVIRONMENT, EXIT_STATUS];
  return [
    '# Options',
    'Every option of `ug` and `ugrep`. `npm run docs` makes this page from the table in `src/options/table`, which also gives `ug --help` and `man ug`.',
    ...sections.flatMap(({ title, blocks }) => [`## ${title}`, ...blocks.map(markdownBlock)]),
  ]
    .join('\n\n')
    .concat('\n');
}
