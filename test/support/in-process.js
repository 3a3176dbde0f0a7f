// Runs a command inside the test's own process, which costs a fraction of starting one.
import { runCommand } from '../../build/cli/command.js';
import { cleanEnvironment, makeTree } from './run.js';

function collector() {
  const chunks = [];
  return { write: (bytes) => chunks.push(Buffer.from(bytes)), bytes: () => Buffer.concat(chunks) };
}

/** Like `run`, but with no standard input. With `columns`, the output is taken for a terminal of that width. */
export async function runInProcess(program, args, { files, cwd = makeTree(files), env, columns, encoding } = {}) {
  const [output, errors] = [collector(), collector()];
  const surroundings = { cwd, environment: cleanEnvironment(env), terminal: columns && { columns } };
  const status = await runCommand({ program, args, surroundings, output, errors, errorsReachTerminal: () => false });
  const [stdout, stderr] = [output, errors].map(({ bytes }) =>
    encoding === 'buffer' ? bytes() : bytes().toString(encoding),
  );
  return { stdout, stderr, status };
}

/** Splits a command line at blanks. Single quotes keep a word together. */
export function words(line) {
  return (line.match(/(?:'[^']*'|\S)+/g) ?? []).map((word) => word.replaceAll("'", ''));
}
