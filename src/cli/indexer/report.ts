import type { Warning } from '../../base/errors.js';
import { nativePath } from '../../base/location.js';
import { displayName } from '../../input/receiver.js';
import type { Outcome } from '../../index/build/indexer.js';
import type { IndexerHooks, Work } from '../../index/build/task.js';
import type { IndexerSettings } from '../../options/indexer-table.js';
import { formatCount, formatSize } from '../../output/amounts.js';
import type { Invocation } from '../invocation.js';
import { escapeControls, printMessage, printResult } from '../messages.js';
import { Progress } from '../progress.js';

/** All that the indexer prints, under -q, -s and -v. */
export class IndexerReport {
  readonly hooks: IndexerHooks;
  hasWarned = false;
  readonly #isQuiet: boolean;
  readonly #progress: Progress;
  readonly #invocation: Invocation;

  constructor({ quiet, verbose, noMessages }: IndexerSettings, given: Invocation) {
    const progress = new Progress(() => !quiet && given.errorsReachTerminal(), 'indexed');
    this.#isQuiet = quiet;
    this.#progress = progress;
    this.#invocation = { ...given, output: progress.wrap(given.output), errors: progress.wrap(given.errors) };
    const notify = (warning: Warning): void => {
      if (!quiet && !noMessages) printMessage(this.#invocation, `${displayName(warning)}: ${warning.message}`);
    };
    this.hooks = {
      notify,
      warn: (warning) => {
        this.hasWarned = true;
        notify(warning);
      },
      onFile: (path) => {
        if (verbose) this.print(escapeControls(nativePath(path)));
      },
      progress: ({ indexed, bytes }) => progress.update({ sourcesSearched: indexed, bytes }),
    };
  }

  print(lines: string): void {
    if (!this.#isQuiet) printResult(this.#invocation, `${lines}\n`);
  }

  endProgress(): void {
    this.#progress.clear();
  }
}

export function describeChanges({ added, changed, removed, unchanged }: Outcome): string {
  return `Files: ${added} new, ${changed} changed, ${removed} gone, ${unchanged} unchanged.`;
}

export function describeUpdate(outcome: Outcome & Work): string {
  const { indexed, bytes, size = 0, leftOut } = outcome;
  const lines = [
    describeChanges(outcome),
    `Indexed ${formatCount(indexed, 'file')} (${formatSize(bytes)}). The index takes ${formatSize(size)}.`,
    leftOut > 0 && `Left out ${formatCount(leftOut, 'file')} that changed meanwhile or could not be read.`,
  ];
  return lines.filter(Boolean).join('\n');
}
