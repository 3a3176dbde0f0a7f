import { OptionError } from '../base/errors.js';
import { DIALECT_NAMES } from '../options/table/commands.js';
import { OutputError } from '../schedule/descriptor-destination.js';
import { EXIT_FOUND, EXIT_ERROR, type Command, type Invocation } from './invocation.js';
import { runUgrep } from './ugrep.js';

type DialectName = (typeof DIALECT_NAMES)[number];

/** One module serves several names, such as grep and egrep, and tells them apart by `Invocation.program`. */
async function loadDialect(name: DialectName): Promise<Command> {
  switch (name) {
    case 'pcregrep':
      return (await import('./dialects/pcregrep.js')).runPcregrep;
    case 'rg':
      return (await import('./dialects/ripgrep/command.js')).runRipgrep;
    case 'filter':
      return (await import('./dialects/filter.js')).runFilter;
    default:
      return (await import('./dialects/grep.js')).runGrep;
  }
}

/** Treats a leading `--dialect=NAME`, `--dialect NAME` or `--grep` as the name of the program. */
function withDialectOption(invocation: Invocation): Invocation {
  const [first = '', ...rest] = invocation.args;
  const isNamed = first === '--dialect' || first.startsWith('--dialect=');
  if (!isNamed && first !== '--grep') return invocation;
  const program = first === '--dialect' ? rest.shift() : isNamed ? first.slice(first.indexOf('=') + 1) : 'grep';
  if (!DIALECT_NAMES.some((name) => name === program) || program === undefined) {
    throw new OptionError(`--dialect: expected one of ${DIALECT_NAMES.join(', ')}, not '${program ?? ''}'`);
  }
  return { ...invocation, program, args: rest };
}

/** Runs whichever command the program's name or first argument asks for. It does not throw. */
export async function runCommand(given: Invocation): Promise<number> {
  let invocation = given;
  try {
    if (given.program === 'ugrep-indexer') return await (await import('./indexer/command.js')).runIndexer(given);
    const isUgrep = !DIALECT_NAMES.some((name) => name === given.program);
    if (isUgrep) invocation = withDialectOption(given);
    const dialect = DIALECT_NAMES.find((name) => name === invocation.program);
    const command = dialect === undefined ? runUgrep : await loadDialect(dialect);
    return await command(invocation);
  } catch (error) {
    // A reader that closes the pipe early, as `head` does, is not an error.
    if (error instanceof OutputError && error.isClosed) return EXIT_FOUND;
    await (await import('./failure.js')).reportFailure(invocation, error);
    return EXIT_ERROR;
  }
}
