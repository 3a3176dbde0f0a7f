// Help is plain data (`document.ts`), made from the option table, `overview.ts` and the topic pages. `pages.ts` picks
// the sections to show, `terminal.ts` lays them out for a terminal, and `manual.ts` as the man page and
// docs/options.md. This module answers --help, --version and --completions.
import type { Occurrence } from '../../options/option.js';
import { UGREP_GRAMMAR } from '../../options/table.js';
import { COMPLETIONS, SHELLS, VERSION } from '../../options/table/commands.js';
import { OptionError } from '../../base/errors.js';
import { allFileTypes } from '../../walk/file-types.js';
import type { Invocation } from '../invocation.js';
import { completionsOf } from './completions.js';
import { fullHelp, helpAbout } from './pages.js';
import { layOut } from './terminal.js';
import { versionText } from './version.js';

/** The text that --help, --version or --completions asks for. */
export function answerTo({ option, value }: Occurrence, { program, surroundings }: Invocation): string {
  if (option === VERSION) return versionText(program);
  if (option !== COMPLETIONS) return layOut(value ? helpAbout(value) : fullHelp(program), surroundings);
  const shell = SHELLS.find((name) => name === value);
  if (shell === undefined) throw new OptionError(`--completions: expected one of ${SHELLS.join(', ')}, not '${value}'`);
  return completions(shell);
}

export function completions(shell: (typeof SHELLS)[number]): string {
  const types = ['list', ...allFileTypes().map(({ name }) => name)];
  return completionsOf(shell, {
    id: 'ugrep',
    names: ['ug', 'ugrep', 'ug+', 'ugrep+'],
    options: UGREP_GRAMMAR.options,
    types,
  });
}
