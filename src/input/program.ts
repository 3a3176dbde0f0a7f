// Runs the program of a --filter or of ripgrep's --pre. No shell reads a file's name, so none can be taken for a command.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { nativePath } from '../base/location.js';
import { startProgram } from '../base/programs.js';
import { IS_WINDOWS } from '../base/system.js';
import { onCancel } from './hooks.js';
import type { OpenContext } from './input.js';

const MAX_ERROR_CHARACTERS = 64 << 10;
/** It remembers the last list of process ids that it has read, and ends those processes when its input closes. */
const GUARD_SCRIPT = 'while read -r line; do ids=$line; done; kill -9 $ids';
const GUARD_IDLE_MS = 100;

const running = new Set<ChildProcess>();
let guard: ChildProcess | undefined;
let idleTimer: NodeJS.Timeout | undefined;

/** A running program whose output is searched. It ends with the search, the thread or the process. */
export interface RunningProgram {
  readonly child: ChildProcess;
  /** After the last chunk, the program has exited. Leaving early ends it. */
  readonly output: AsyncGenerator<Buffer>;
  /** The start of what it has written to standard error. */
  errors(): string;
}

/** `input` is a descriptor, or what Node is to make. Rejects with the system's error if the program cannot start. */
export async function runForOutput(
  [name, ...words]: readonly string[],
  input: number | 'pipe' | 'ignore',
  { spec, hooks }: OpenContext,
): Promise<RunningProgram> {
  const child = startProgram(name, words, { cwd: spec.cwd, stdio: [input, 'pipe', 'pipe'], windowsHide: true });
  await once(child, 'spawn');
  if (!IS_WINDOWS) endWithThread(child);
  let errors = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    if (errors.length < MAX_ERROR_CHARACTERS) errors += text;
  });
  // Node discards the output of a program that exits while nothing listens, and reading may start late.
  child.stdout?.on('readable', () => undefined);
  const closed = new Promise((resolve) => child.on('error', resolve).on('close', resolve)).then(onCancel(hooks, stop));

  function stop(): void {
    child.kill('SIGKILL');
    for (const pipe of child.stdio) pipe?.destroy();
  }
  async function* output(): AsyncGenerator<Buffer> {
    try {
      yield* child.stdout ?? [];
      await closed;
    } finally {
      stop();
    }
  }
  return { child, output: output(), errors: () => errors.trim() };
}

/** Node passes arguments as UTF-8 only, so a file with any other name is given as standard input. */
export function asOperand(path: string): string {
  return path.isWellFormed() ? nativePath(path) : '/dev/stdin';
}

/**
 * A handler for SIGTERM would not run while its thread is searching, and other threads can have none. So a small shell
 * guards the programs: the system closes its input however this thread ends. On Windows, Node sees to that itself.
 */
function endWithThread(child: ChildProcess): void {
  running.add(child);
  updateGuard();
  child.once('exit', () => {
    running.delete(child);
    updateGuard();
  });
}

function updateGuard(): void {
  guard ??= startGuard();
  guard.stdin?.write(`${[...running].map(({ pid }) => pid).join(' ')}\n`);
  clearTimeout(idleTimer);
  if (running.size === 0) idleTimer = setTimeout(dismissGuard, GUARD_IDLE_MS).unref();
}

function startGuard(): ChildProcess {
  const shell = startProgram('/bin/sh', ['-c', GUARD_SCRIPT], { cwd: '/', stdio: ['pipe', 'ignore', 'ignore'] });
  // Where there is no shell, the programs run unguarded.
  shell.on('error', () => undefined).unref();
  (shell.stdin as Socket | null)?.on('error', () => undefined).unref();
  return shell;
}

function dismissGuard(): void {
  guard?.stdin?.end();
  guard = undefined;
}
