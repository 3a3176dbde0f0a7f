// A dialect imitates another tool, such as GNU grep. It has its own option table and default settings, and runs the same
// search as `ugrep`. This module parses a dialect's arguments, and answers its --help and --version.
import { OptionError } from '../../base/errors.js';
import { findLong, type Grammar, parseArguments } from '../../options/arguments.js';
import { apply, option, type Option, type OptionGroup, resets } from '../../options/option.js';
import type { Settings } from '../../options/settings.js';
import { UGREP_GRAMMAR } from '../../options/table.js';
import { sectionOf } from '../help/document.js';
import { layOut } from '../help/terminal.js';
import { versionText } from '../help/version.js';
import type { Invocation } from '../invocation.js';
import { printResult } from '../messages.js';

export interface Dialect<S extends Settings> extends Omit<Grammar<S>, 'options'> {
  /** The tool that it imitates. Scripts look for its name in --version, as autoconf does for GNU. */
  readonly original: string;
  /** What follows the program's name in its help. */
  readonly usage: string;
  /** Its options, except --help and --version. */
  readonly groups: readonly OptionGroup<S>[];
  /** The default settings, to which the options are applied. */
  readonly settings: S;
  /** If it has this message, the first operand is the pattern, unless an option gave one. */
  readonly missingPattern?: string;
  /** Runs the search, and returns the exit status. */
  readonly run: (settings: S, invocation: Invocation) => Promise<number>;
}

const HELP = option('--help', 'Show this help.', resets());
const VERSION = option('-V --version', 'Show the version.', resets());

/** One of ugrep's options by its long name, without its `--no-` form. `changes` can give it other letters or help. */
export function ugrepOption(name: string, changes?: Partial<Option>): Option {
  return { ...findLong(UGREP_GRAMMAR, name).option, unset: undefined, ...changes };
}

export async function runDialect<S extends Settings>(invocation: Invocation, dialect: Dialect<S>): Promise<number> {
  const { program, args, surroundings } = invocation;
  const { settings, missingPattern } = dialect;
  const groups: OptionGroup<S>[] = [...dialect.groups, { title: 'Help', options: [HELP, VERSION] }];
  const options = groups.flatMap((group) => group.options);
  const { occurrences, operands } = parseArguments(args, { ...dialect, options });
  for (const occurrence of occurrences) apply(settings, occurrence);
  const asksFor = (wanted: Option): boolean => occurrences.some((occurrence) => occurrence.option === wanted);
  if (asksFor(VERSION))
    return printResult(invocation, `${versionText(program)}It stands in for ${dialect.original}.\n`);
  const usage = { title: 'Usage', blocks: [`${program} ${dialect.usage}`] };
  if (asksFor(HELP)) return printResult(invocation, layOut([usage, ...groups.map(sectionOf)], surroundings));
  if (missingPattern && settings.clauses[0].length === 0 && settings.patternFiles.length === 0) {
    if (operands.length === 0) throw new OptionError(`${missingPattern}; --help shows the usage`);
    settings.pattern = operands.shift();
  }
  return dialect.run({ ...settings, paths: operands }, invocation);
}
