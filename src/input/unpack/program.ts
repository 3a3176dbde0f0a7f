// Runs a filter. No shell is involved, so nothing in a file's name can be taken for a command.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { errorCode, InputError } from '../../base/errors.js';
import type { ReaderHooks } from '../hooks.js';
import type { ByteStream, Chunks } from './byte-stream.js';
import type { Item } from './item.js';

const CANCEL_POLL_MS = 100;
const MAX_ERROR_LENGTH = 200;

/** Returns what the program writes when it is given the item; undefined if there is no such program. */
export async function startProgram(
  [name, ...words]: readonly string[],
  item: Item,
  cwd: string | undefined,
  hooks: ReaderHooks,
): Promise<Chunks | undefined> {
  const { origin, stream } = item;
  // The program reads the file itself, unless the file is a pipe whose start has been taken already.
  const input = origin && (origin.isStored || !stream.isStarted) ? origin.descriptor : 'pipe';
  const operands = words.map((word) => (word === '%' ? operandFor(item) : word));
  try {
    const child = spawn(name, operands, { cwd, stdio: [input, 'pipe', 'pipe'], windowsHide: true });
    await once(child, 'spawn');
    // Node discards the output of a program that exits while nothing listens, and reading may start late.
    child.stdout?.on('readable', () => undefined);
    return outputOf(child, waitForExit(child), stream, hooks);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw new InputError(`the filter ${name} cannot be started: ${errorCode(error)}`, { cause: error });
  }
}

function operandFor({ origin }: Item): string {
  if (!origin?.isStored) return '-';
  // Node passes arguments as UTF-8 only, so a file with any other name is given as standard input.
  if (!origin.path.isWellFormed()) return '/dev/stdin';
  return /^[-+@]/.test(origin.path) ? `./${origin.path}` : origin.path;
}

/** Resolves to the error to report, if the program failed. */
function waitForExit(child: ChildProcess): Promise<Error | undefined> {
  let firstErrorLine = '';
  child.stderr?.on('data', (chunk: Buffer) => (firstErrorLine ||= chunk.toString().trim().split('\n')[0]));
  return new Promise((resolve) => {
    child.on('error', resolve).on('close', () => resolve(exitError(child, firstErrorLine.slice(0, MAX_ERROR_LENGTH))));
  });
}

async function* outputOf(
  child: ChildProcess,
  exit: Promise<Error | undefined>,
  input: ByteStream,
  hooks: ReaderHooks,
): AsyncGenerator<Buffer> {
  const feeding = child.stdin && feed(child.stdin, input);
  const stop = (): void => {
    child.kill('SIGKILL');
    for (const pipe of child.stdio) pipe?.destroy();
  };
  const cancelTimer = setInterval(() => {
    hooks.checkpoint?.();
    if (hooks.isCancelled?.()) stop();
  }, CANCEL_POLL_MS);
  try {
    yield* child.stdout ?? [];
    await exit;
  } finally {
    clearInterval(cancelTimer);
    stop();
    await feeding;
  }
  const error = (await feeding) ?? (await exit);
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

function exitError({ spawnfile, exitCode, signalCode }: ChildProcess, firstErrorLine: string): Error | undefined {
  // Programs such as grep exit with 1, and no message, when they find nothing. That is no failure.
  if (exitCode === 0 || (exitCode === 1 && firstErrorLine === '')) return undefined;
  const outcome = signalCode === null ? `failed with status ${exitCode}` : `was ended by ${signalCode}`;
  return new InputError(`the filter ${spawnfile} ${outcome}${firstErrorLine && `: ${firstErrorLine}`}`);
}
