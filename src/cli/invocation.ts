import type { WatcherAccess } from '../index/query/watcher-client/ask.js';
import type { Surroundings } from '../options/surroundings.js';
import type { Destination } from '../output/destination.js';
import type { SearchHooks } from '../schedule/hooks.js';

export const EXIT_FOUND = 0;
export const EXIT_NOT_FOUND = 1;
export const EXIT_ERROR = 2;

/** One run of a command. Tests make their own, and so run it without a new process. */
export interface Invocation {
  /** The name that it was called by, which begins each message. */
  readonly program: string;
  readonly args: readonly string[];
  /** Here `prefersInput` only says that standard input is a pipe, a socket or a file. */
  readonly surroundings: Surroundings;
  /** Node gives a child process a socket as standard input, even when it has nothing to send. */
  readonly inputIsSocket?: boolean;
  readonly output: Destination;
  readonly errors: Destination;
  readonly errorsReachTerminal: () => boolean;
  /** For a command that runs inside another program, as under `spawnRg`: its standard input, its turns and its threads. */
  readonly hooks?: Partial<SearchHooks>;
  readonly watcher?: WatcherAccess['inProcess'];
}

/** Runs a command to its end, and returns the exit status. A `SearchError` that it throws is shown to the user. */
export type Command = (invocation: Invocation) => Promise<number>;
