// Searches what the program of ripgrep's --pre makes of a file.
import { describeError, InputError } from '../base/errors.js';
import { nativePath } from '../base/location.js';
import type { OpenContext, OpenInput } from './input.js';
import { asOperand, runForOutput } from './program.js';
import type { InputFile, Preprocessor } from './spec.js';

/** Gives the program's output as an input that closes the original; undefined if the file is searched as it is. */
export type PreprocessorRunner = (file: InputFile, input: OpenInput) => OpenInput | undefined;

const RULE = '-'.repeat(79);

export function preprocessorRunner({ command }: Preprocessor, context: OpenContext): PreprocessorRunner {
  return ({ kind, path }, input) => {
    if (kind === 'stdin' || context.hooks.isPreprocessed?.(path) === false) return undefined;
    const chunks = outputOf(command, path, input.descriptor, context);
    return { access: 'async', name: input.name, chunks, close: () => input.close?.() };
  };
}

async function* outputOf(
  command: string,
  path: string,
  descriptor: number | undefined,
  context: OpenContext,
): AsyncGenerator<Buffer> {
  const shown = `'${JSON.stringify(command)} ${JSON.stringify(nativePath(path))}'`;
  const program = await runForOutput([command, asOperand(path)], descriptor ?? 'ignore', context).catch((error) => {
    throw new InputError(`preprocessor command could not start: ${shown}: ${describeError(error)}`);
  });
  yield* program.output;
  if (program.child.exitCode === 0) return;
  const errors = program.errors();
  const cause = errors === '' ? '<stderr is empty>' : `\n${RULE}\n${errors}\n${RULE}`;
  throw new InputError(`preprocessor command failed: ${shown}: ${cause}`);
}
