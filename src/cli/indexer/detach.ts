// --detach: runs the same command as a watcher in the background, and shows its output until it is ready.
import { spawn } from 'node:child_process';
import { packageFile } from '../../package-files.js';
import { EXIT_ERROR, EXIT_FOUND, type Invocation } from '../invocation.js';

/** What a watcher sends to the process that started it. A line of output would not do, since -q prints none. */
export const READY_MESSAGE = 'ready';

export async function startDetached({ args, surroundings, output, errors }: Invocation): Promise<number> {
  const watcherArgs = ['--watch', ...args.toSpliced(args.indexOf('--detach'), 1)];
  // Without `--`, Node would take a PATH such as `--env-file` for its own option.
  const child = spawn(process.execPath, ['--', packageFile('dist/ugrep-indexer.cjs'), ...watcherArgs], {
    cwd: surroundings.cwd,
    env: surroundings.environment,
    detached: true,
    // The caller's own descriptors would stay open, and whoever reads them would wait for the watcher's end.
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  // CTRL-C does not reach a detached process.
  const interrupt = (): void => void child.kill();
  process.on('SIGINT', interrupt);
  try {
    return await new Promise((resolve, reject) => {
      child.stdout?.on('data', (bytes: Buffer) => forward(bytes, output));
      child.stderr?.on('data', (bytes: Buffer) => forward(bytes, errors));
      child.on('error', reject);
      child.on('close', () => resolve(EXIT_ERROR));
      // All its output is in the pipes by then, and is read within one turn of the event loop.
      child.on('message', () => setImmediate(() => setImmediate(resolve, EXIT_FOUND)));
    });
  } finally {
    process.off('SIGINT', interrupt);
    child.stdout?.destroy();
    child.stderr?.destroy();
    if (child.connected) child.disconnect();
    child.unref();
  }
}

function forward(bytes: Buffer, destination: Invocation['output']): void {
  try {
    destination.write(bytes);
  } catch {
    // A reader that has left is no reason to stop the watcher.
  }
}
