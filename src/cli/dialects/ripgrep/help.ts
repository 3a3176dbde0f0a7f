// What `rg` says about itself: its help, version, man page and completions.
import { oppositeName, summaryOf } from '../../../options/option.js';
import type { Surroundings } from '../../../options/surroundings.js';
import { completionsOf, type Shell } from '../../help/completions.js';
import { type Section, sectionOf } from '../../help/document.js';
import { roffPage } from '../../help/roff.js';
import { layOut } from '../../help/terminal.js';
import { packageVersion } from '../../help/version.js';
import { RIPGREP_GRAMMAR, RIPGREP_GROUPS } from './arguments.js';
import type { RipgrepOption } from './options/declare.js';
import type { GeneratedKind, RipgrepSettings } from './settings.js';
import { TYPE_TABLE } from './type-table.js';

const TAGLINE = 'search folders for lines that match a pattern';
const PCRE2_LINE = "PCRE2 10.45 is available (as ugrep-ts's own matcher for that syntax)\n";

const USAGE: Section = {
  title: 'USAGE:',
  blocks: [
    [
      ['rg [OPTIONS] PATTERN [PATH...]', 'Search each PATH. Without one: piped input, else the working directory.'],
      ['rg [OPTIONS] -e PATTERN... [PATH...]', 'Search for any of several patterns.'],
      ['rg [OPTIONS] --files [PATH...]', 'List the files that would be searched.'],
    ],
    "Patterns have Rust's syntax. In folders, what is hidden, binary or named by an ignore file is skipped. Of two options that disagree, the later wins.",
  ],
};

const CLOSING: Section = {
  title: 'Environment and exit status',
  blocks: [
    'RIPGREP_CONFIG_PATH names a file of arguments, one on each line, which come before those of the command line. UGREP_INDEX=1 uses the index or the watcher of ugrep-indexer.',
    'The status is 0 if something was found, 1 if nothing was, and 2 after an error, unless -q has found something.',
  ],
};

/** Clients parse the number, which is that of the ripgrep that this follows. */
function versionLine(): string {
  return `ripgrep 15.0.0 (ugrep-ts ${packageVersion()})\n`;
}

function fullHelpOf({ help, longs, unset }: RipgrepOption): string {
  return unset ? `${help} --${oppositeName(longs[0])} undoes it.` : help;
}

function optionSections(describe: (option: RipgrepOption) => string): Section[] {
  const described = (option: RipgrepOption): RipgrepOption => ({ ...option, help: describe(option) });
  return RIPGREP_GROUPS.map(({ title, options }) => sectionOf({ title, options: options.map(described) }));
}

export function answerTo(question: Required<RipgrepSettings>['question'], surroundings: Surroundings): string {
  switch (question) {
    case 'short-version':
      return versionLine();
    case 'long-version':
      return `${versionLine()}\nfeatures:+pcre2\n\n${PCRE2_LINE}`;
    case 'pcre2-version':
      return PCRE2_LINE;
    case 'short-help':
      return `${versionLine()}\n${layOut([USAGE, ...optionSections(summaryOf)], surroundings)}`;
    case 'long-help':
      return `${versionLine()}\n${layOut([USAGE, ...optionSections(fullHelpOf), CLOSING], surroundings)}`;
  }
}

export function generate(kind: GeneratedKind): string {
  if (kind === 'man') {
    const options = { title: 'Options', blocks: [], subsections: optionSections(fullHelpOf) };
    return roffPage('RG', 'rg', TAGLINE, [{ ...USAGE, title: 'Synopsis' }, options, CLOSING]);
  }
  const shell = kind.slice('complete-'.length) as Shell;
  return completionsOf(shell, { id: 'rg', names: ['rg'] }, RIPGREP_GRAMMAR.options, Object.keys(TYPE_TABLE));
}
