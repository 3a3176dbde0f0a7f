import { OptionError } from '../base/errors.js';
import { DIALECT_NAMES } from '../options/table/commands.js';
import { OutputError } from '../schedule/descriptor-destination.js';
import { type Command, EXIT_ERROR, EXIT_FOUND, type Invocation } from './invocation.js';
import { runUgrep } from './ugrep.js';

function isDialect(name: string): boolean {
  return DIALECT_NAMES.some((dialect) => dialect === name);
}

/** One module may serve several names, such as grep and egrep, and tells them apart by `Invocation.program`. */
async function loadCommand(program: string): Promise<Command> {
  if (program === 'ugrep-indexer') return (await import('./indexer/command.js')).runIndexer;
  if (program === 'pcregrep') return (await import('./dialects/pcregrep.js')).runPcregrep;
  if (program === 'rg') return (await import('./dialects/ripgrep/command.js')).runRipgrep;
  if (program === 'filter') return (await import('./dialects/filter.js')).runFilter;
  return isDialect(program) ? (await import('./dialects/grep.js')).runGrep : runUgrep;
}

/** Treats a leading `--dialect=NAME`, `--dialect NAME` or `--grep` as the name of the program. */
function withDialectOption(invocation: Invocation): Invocation {
  const [first = '', ...args] = invocation.args;
  if (first === '--grep') return { ...invocation, program: 'grep', args };
  const program = first === '--dialect' ? (args.shift() ?? '') : /^--dialect=(.*)/s.exec(first)?.[1];
  if (program === undefined) return invocation;
  if (isDialect(program)) return { ...invocation, program, args };
  throw new OptionError(`--dialect: expected one of ${DIALECT_NAMES.join(', ')}, not '${program}'`);
}

/** Runs whichever command the program's name or first argument asks for. It does not throw. */
export async function runCommand(given: Invocation): Promise<number> {
  let invocation = given;
  try {
    if (given.program !== 'ugrep-indexer' && !isDialect(given.program)) invocation = withDialectOption(given);
    const command = await loadCommand(invocation.program);
    return await command(invocation);
  } catch (error) {
    // A reader that closes the pipe early, as `head` does, is not an error.
    if (error instanceof OutputError && error.isClosed) return EXIT_FOUND;
    await (await import('./failure.js')).reportFailure(invocation, error);
    return EXIT_ERROR;
  }
}
