// --pager. Writing to a child process needs a free event loop, so the search runs in a host thread.
import type { Writable } from 'node:stream';
import { describeError, errorCode, SearchError, type Warning } from '../base/errors.js';
import { findProgram, startCommandLine } from '../base/programs.js';
import type { SearchHooks, SearchResult } from '../schedule/hooks.js';
import { SearchHost } from '../schedule/host.js';
import type { Plan } from '../schedule/plan.js';
import type { Invocation } from './invocation.js';

/** A shell's exit statuses for a command that it cannot run or cannot find. */
const CANNOT_RUN = [126, 127];
const NOT_FOUND = 'No such program';

interface Pager {
  /** Settles when the pager has read the bytes, or has exited. */
  write(bytes: Uint8Array): Promise<unknown>;
  /** Ends its input, and waits for the user to leave it. Returns why it has failed, if it has. */
  close(): Promise<string | undefined>;
}

/** Undefined if the user has named none and there is no `less`, as on Windows. The output then goes to the terminal. */
export function choosePager(option: string, { surroundings }: Invocation): string | undefined {
  const env = surroundings.environment;
  return option || env.PAGER || (findProgram('less', { env }) && 'less -R');
}

/** The command comes from the user or a trusted config. */
function startPager(command: string, { surroundings }: Invocation, onExit: () => void): Pager {
  const { cwd, environment } = surroundings;
  const env = { LESS: 'R', ...environment };
  const child = startCommandLine(command, [], { cwd, env, stdio: ['pipe', 'inherit', 'inherit'] });
  const input = child.stdin as Writable;
  const failure = new Promise<string | undefined>((resolve) => {
    child.on('error', (error) => resolve(errorCode(error) === 'ENOENT' ? NOT_FOUND : describeError(error)));
    child.on('close', (status) => resolve(status ? describeStatus(status) : undefined));
  }).finally(onExit);
  input.on('error', onExit);
  return {
    write: (bytes) => new Promise((resolve) => input.write(bytes, resolve)),
    close() {
      input.end();
      return failure;
    },
  };
}

function describeStatus(status: number): string {
  return CANNOT_RUN.includes(status) ? NOT_FOUND : `it ended with status ${status}`;
}

/** Runs the search into a pager. Returns undefined if the user left before it had ended. */
export async function runPaged(
  plan: Plan,
  command: string,
  hooks: SearchHooks,
  invocation: Invocation,
): Promise<SearchResult | undefined> {
  const host = new SearchHost();
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  // Messages would garble the pager's screen, so they are printed after it exits.
  const messages: { kind: 'warning' | 'notice'; warning: Warning }[] = [];
  let pager: Pager | undefined;
  let result: SearchResult | undefined;
  let failure: string | undefined;
  // CTRL-C stops the search, but the pager still owns the terminal and must be waited for.
  let wasInterrupted = false;
  const interrupt = (): void => {
    wasInterrupted = true;
    abort();
  };
  process.on('SIGINT', interrupt);
  try {
    for await (const event of host.search(plan, { signal: stop.signal })) {
      if (event.kind === 'output') {
        pager ??= startPager(command, invocation, abort);
        await pager.write(event.bytes);
      } else if (event.kind === 'warning' || event.kind === 'notice') messages.push(event);
      else if (event.kind === 'done') result = event.result;
    }
  } catch (error) {
    if (!stop.signal.aborted) throw error;
  } finally {
    host.close();
    failure = await pager?.close();
    process.off('SIGINT', interrupt);
    for (const { kind, warning } of messages) hooks[kind === 'warning' ? 'warn' : 'notify']?.(warning);
  }
  if (failure !== undefined && !wasInterrupted) throw new SearchError(`cannot run the pager '${command}': ${failure}`);
  return result;
}
