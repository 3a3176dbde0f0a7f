// The man page and docs/options.md. The build writes them; the command never loads this.
import { OPTION_GROUPS } from '../../options/table.js';
import { type Block, sectionOf } from './document.js';
import { COMMANDS, CONFIGS, CONVENTIONS, ENVIRONMENT, examples, EXIT_STATUS, TAGLINE, usage } from './overview.js';
import { roffPage } from './roff.js';
import { TOPICS } from './topics.js';

export function manPage(): string {
  const options = { ...CONVENTIONS, title: 'Options', subsections: OPTION_GROUPS.map(sectionOf) };
  const opening = [{ ...usage('ug'), title: 'Synopsis' }, COMMANDS, examples('ug'), options];
  return roffPage('UGREP', 'ug, ugrep', TAGLINE, [
    ...opening,
    ...Object.values(TOPICS),
    CONFIGS,
    ENVIRONMENT,
    EXIT_STATUS,
  ]);
}

function markdownBlock(block: Block): string {
  const prose = (text: string): string => text.replace(/[\\*_<~]/g, '\\$&');
  if (typeof block === 'string') return prose(block);
  return block.map(([term, meaning]) => `- \`${term}\`: ${prose(meaning)}`).join('\n');
}

export function optionsPage(): string {
  const sections = [CONVENTIONS, ...OPTION_GROUPS.map(sectionOf), ENVIRONMENT, EXIT_STATUS];
  const paragraphs = [
    '# Options',
    'Every option of `ug` and `ugrep`. `npm run docs` makes this page from the table in `src/options/table`, which also gives `ug --help` and `man ug`.',
    ...sections.flatMap(({ title, blocks }) => [`## ${title}`, ...blocks.map(markdownBlock)]),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
