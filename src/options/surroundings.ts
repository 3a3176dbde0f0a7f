import type { WalkSpec } from '../walk/spec.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** What a plan depends on besides the options. Plain data. */
export interface Surroundings {
  /** What relative paths are relative to; undefined for the process's own directory. */
  readonly cwd?: string;
  readonly environment: Environment;
  /** With no FILE, search standard input rather than the working directory. */
  readonly prefersInput?: boolean;
  /** Set when the output goes to a terminal. */
  readonly terminal?: { readonly columns: number };
  readonly outputFile?: WalkSpec['outputFile'];
}
