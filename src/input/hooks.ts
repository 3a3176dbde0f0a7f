import type { Warning } from '../base/errors.js';

/** What a member's name says: search it, skip it, or let its first bytes decide (-M). */
export type MemberChoice = 'yes' | 'no' | 'if-magic';

/** What a reader tells, and asks of, whoever runs the search. */
export interface ReaderHooks {
  warn(warning: Warning): void;
  /** Comes for the first source that this reader takes for Windows-1252. It is advice, not a fault. */
  guessedEncoding?(notice: Warning): void;
  /** A program that `documents` needs for this file is not installed. Advice too; show each message once in a run. */
  missingProgram?(notice: Warning): void;
  /** The next read may block, so output that is waiting should leave now. */
  beforeWait?(): void;
  /** Asked between chunks and between members. */
  isCancelled?(): boolean;
  /** Sees each small file whole. If it returns true it has dealt with the file, which the receiver then never gets. */
  passesOver?(from: number, to: number): boolean;
  /** Applies the name filters to a path inside an archive. */
  selectMember?(name: string): MemberChoice;
  /**
   * How much of standard input the search has used, or Infinity if -m did not stop it. If standard input is a file, the
   * rest is left for the next program.
   */
  usedInput?(): number;
}
