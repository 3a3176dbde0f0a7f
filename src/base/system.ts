// The few things that the lower layers need from the process. This is the only file below the command that touches `process`.
import { errorCode } from './errors.js';

/** Undefined on Windows. */
export const USER_ID = process.geteuid?.();
export const PROCESS_ID = process.pid;
export const IS_LINUX = process.platform === 'linux';

export function isProcessRunning(id: number): boolean {
  try {
    // Signal 0 is not sent: it only asks whether the process exists.
    return process.kill(id, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

export function environmentVariable(name: string): string | undefined {
  return process.env[name];
}

export function emitWarning(message: string): void {
  process.emitWarning(message);
}

const exitHooks = new Set<() => void>();

function runExitHooks(): void {
  for (const hook of exitHooks) hook();
}

/** Has `hook` called when the process exits. Returns a function that cancels that. */
export function onExit(hook: () => void): () => void {
  // Node warns of a leak if an event has many listeners.
  if (exitHooks.size === 0) process.on('exit', runExitHooks);
  exitHooks.add(hook);
  return () => {
    if (exitHooks.delete(hook) && exitHooks.size === 0) process.off('exit', runExitHooks);
  };
}
