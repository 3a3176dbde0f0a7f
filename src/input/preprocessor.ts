// Runs ripgrep's --pre. No shell is involved, so nothing in a file's name can be taken for a command.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describeError, InputError } from '../base/errors.js';
import type { OpenContext, OpenInput } from './input.js';
import type { InputFile, Preprocessor } from './spec.js';

/** Gives the program's output as an input that closes the original; undefined if the file is searched as it is. */
export type PreprocessorRunner = (file: InputFile, input: OpenInput) => OpenInput | undefined;

const MAX_ERROR_CHARACTERS = 64 << 10;
const RULE = '-'.repeat(79);

export function preprocessorRunner({ command }: Preprocessor, { spec, hooks }: OpenContext): PreprocessorRunner {
  return ({ kind, path }, input) => {
    if (kind === 'stdin' || hooks.isPreprocessed?.(path) === false) return undefined;
    const chunks = outputOf(command, path, input.descriptor, spec.cwd);
    return {
      access: 'async',
      name: input.name,
      chunks,
      isLive: false,
      size: () => undefined,
      close: () => input.close(),
    };
  };
}

async function* outputOf(
  command: string,
  path: string,
  descriptor: number | undefined,
  cwd: string | undefined,
): AsyncGenerator<Buffer> {
  const shown = `'${JSON.stringify(command)} ${JSON.stringify(path)}'`;
  // Node passes arguments as UTF-8 only, so a file with any other name is given as standard input.
  const operand = path.isWellFormed() ? path : '/dev/stdin';
  const child = spawn(command, [operand], { cwd, stdio: [descriptor ?? 'ignore', 'pipe', 'pipe'], windowsHide: true });
  try {
    await once(child, 'spawn');
  } catch (error) {
    throw new InputError(`preprocessor command could not start: ${shown}: ${describeError(error)}`);
  }
  let errors = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    if (errors.length < MAX_ERROR_CHARACTERS) errors += text;
  });
  const closing = once(child, 'close');
  try {
    yield* child.stdout ?? [];
    await closing;
  } finally {
    child.kill('SIGKILL');
    for (const pipe of child.stdio) pipe?.destroy();
  }
  if (child.exitCode === 0) return;
  const cause = errors.trim() === '' ? '<stderr is empty>' : `\n${RULE}\n${errors.trim()}\n${RULE}`;
  throw new InputError(`preprocessor command failed: ${shown}: ${cause}`);
}
