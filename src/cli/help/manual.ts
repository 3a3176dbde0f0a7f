// The man page and docs/options.md. The build writes them; the command never loads this.
import { OPTION_GROUPS } from '../../options/table.js';
import { sectionOf, type Block } from './document.js';
import { COMMANDS, CONFIGS, CONVENTIONS, ENVIRONMENT, examples, EXIT_STATUS, TAGLINE, usage } from './overview.js';
import { TOPICS } from './pages.js';
import { roffPage } from './roff.js';

export function manPage(): string {
  return roffPage({
    title: 'UGREP',
    names: 'ug, ugrep',
    tagline: TAGLINE,
    before: [{ ...usage('ug'), title: 'Synopsis' }, COMMANDS, examples('ug'), { ...CONVENTIONS, title: 'Options' }],
    options: OPTION_GROUPS.map(sectionOf),
    after: [...Object.values(TOPICS), CONFIGS, ENVIRONMENT, EXIT_STATUS],
  });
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
