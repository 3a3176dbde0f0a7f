// The few things that the lower layers need from the process. This is the only file below the command that touches `process`.
import { errorCode } from './errors.js';

/** Undefined on Windows. */
export const USER_ID = process.geteuid?.();
export const PROCESS_ID = process.pid;
export const NODE_PATH = process.execPath;
export const IS_LINUX = process.platform === 'linux';
export const IS_WINDOWS = process.platform === 'win32';
/** Node's permission model is on. */
export const IS_RESTRICTED = 'permission' in process;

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

export function environmentVariables(): NodeJS.ProcessEnv {
  return process.env;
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

/** A clock that fake timers leave running. */
export function uptimeMs(): number {
  return 1000 * process.uptime();
}

const STOPPING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Holds back the signals that would end the process. Returns a function that lets one through, if it has come. */
export function holdStoppingSignals(): () => void {
  // A signal that the program handles itself ends nothing, and must not come twice.
  const signals = STOPPING_SIGNALS.filter((signal) => process.listenerCount(signal) === 0);
  let received: NodeJS.Signals | undefined;
  const record = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of signals) process.on(signal, record);
  return () => {
    for (const signal of signals) process.off(signal, record);
    if (received) process.kill(process.pid, received);
  };
}
