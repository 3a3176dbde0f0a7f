// Runs the program of a --filter or of ripgrep's --pre. No shell reads a file's name, so none can be taken for a command.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Socket } from 'node:net';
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
export class RunningProgram {
  readonly child: ChildProcess;
  /** The start of what it has written to standard error. */
  errors = '';
  readonly #closed: Promise<unknown>;

  /** `input` is a descriptor, or what Node is to make. Rejects with the system's error if the program cannot start. */
  static async start(
    [name, ...words]: readonly string[],
    input: number | 'pipe' | 'ignore',
    context: OpenContext,
  ): Promise<RunningProgram> {
    const child = startProgram(name, words, {
      cwd: context.spec.cwd,
      stdio: [input, 'pipe', 'pipe'],
      windowsHide: true,
    });
    await once(child, 'spawn');
    return new RunningProgram(child, context);
  }

  private constructor(child: ChildProcess, { hooks }: OpenContext) {
    this.child = child;
    // Node discards the output of a program that exits while nothing listens, and reading may start late.
    child.stdout?.on('readable', () => undefined);
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      if (this.errors.length < MAX_ERROR_CHARACTERS) this.errors += text;
    });
    const stopWatching = onCancel(hooks, () => this.#stop());
    this.#closed = new Promise((resolve) => child.on('error', resolve).on('close', resolve)).then(stopWatching);
    if (!IS_WINDOWS) endWithThread(child);
  }

  /** After the last chunk, the program has exited. Leaving early ends it. */
  async *output(): AsyncGenerator<Buffer> {
    try {
      yield* this.child.stdout ?? [];
      await this.#closed;
    } finally {
      this.#stop();
    }
  }

  #stop(): void {
    this.child.kill('SIGKILL');
    for (const pipe of this.child.stdio) pipe?.destroy();
  }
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
