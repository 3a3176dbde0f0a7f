// Gives an item to a filter program.
import type { Writable } from 'node:stream';
import { errorCode, InputError } from '../../base/errors.js';
import type { OpenContext } from '../input.js';
import { asOperand, runForOutput, type RunningProgram } from '../program.js';
import type { ByteStream, Chunks } from './byte-stream.js';
import type { Item } from './format.js';

const MAX_ERROR_LENGTH = 200;

/** Returns what the program writes when it is given the item; undefined if there is no such program. */
export async function startFilter(
  command: readonly string[],
  item: Item,
  context: OpenContext,
): Promise<Chunks | undefined> {
  const { origin, stream } = item;
  // The program reads the file itself, unless the file is a pipe whose start has been taken already.
  const descriptor = origin?.input.access === 'seekable' || !stream.isStarted ? origin?.input.descriptor : undefined;
  const words = command.map((word) => (word === '%' ? operandFor(item) : word));
  try {
    return outputOf(command[0], await runForOutput(words, descriptor ?? 'pipe', context), stream);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw new InputError(`the filter ${command[0]} cannot be started: ${errorCode(error)}`, { cause: error });
  }
}

function operandFor({ origin }: Item): string {
  if (origin?.input.access !== 'seekable' || origin.input.descriptor === undefined) return '-';
  const { path } = origin.file;
  return asOperand(/^[-+@]/.test(path) ? `./${path}` : path);
}

async function* outputOf(name: string, program: RunningProgram, input: ByteStream): AsyncGenerator<Buffer> {
  const feeding = program.child.stdin && feed(program.child.stdin, input);
  try {
    yield* program.output;
  } finally {
    await feeding;
  }
  const error = (await feeding) ?? exitError(name, program);
  if (error) throw error;
}

/** Resolves to the error of the input, if it has one. It is no error if the program stops reading early. */
async function feed(pipe: Writable, input: ByteStream): Promise<Error | undefined> {
  pipe.on('error', () => undefined);
  try {
    for await (const chunk of input.take()) {
      if (await new Promise((resolve) => pipe.write(chunk, resolve))) break;
    }
    return undefined;
  } catch (error) {
    return error as Error;
  } finally {
    pipe.end();
  }
}

function exitError(name: string, { child: { exitCode, signalCode }, errors }: RunningProgram): Error | undefined {
  const [firstLine] = errors().split(/[\r\n]/, 1);
  const cause = firstLine.slice(0, MAX_ERROR_LENGTH);
  // Programs such as grep exit with 1, and no message, when they find nothing. That is no failure.
  if (exitCode === 0 || (exitCode === 1 && cause === '')) return undefined;
  const outcome = signalCode === null ? `failed with status ${exitCode}` : `was ended by ${signalCode}`;
  return new InputError(`the filter ${name} ${outcome}${cause && `: ${cause}`}`);
}
