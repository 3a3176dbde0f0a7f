/* eslint-disable @typescript-eslint/ban-ts-comment -- A project without Node's types must still compile. */
/** @ts-ignore */
import type { ChildProcessWithoutNullStreams as Child, SpawnOptions } from 'node:child_process';
/** @ts-ignore */
import type { EventEmitter } from 'node:events';

/** As for `spawn`. Only `cwd`, `env`, `signal`, `timeout` and `killSignal` have an effect. */
export type SpawnRgOptions = SpawnOptions;

/** What programs use of a `ChildProcess`, with the events `spawn`, `exit`, `close` and `error`. It has no `pid`. */
export type RgProcess = EventEmitter &
  Pick<Child, 'stdin' | 'stdout' | 'stderr' | 'exitCode' | 'signalCode' | 'killed' | 'kill'>;
