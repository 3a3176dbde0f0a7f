// Takes the steps of write-steps.ts, and delays CTRL-C and the other stopping signals until they are done.
import fs from 'node:fs';
import { nextTurn } from '../base/event-loop.js';
import { holdStoppingSignals } from '../base/system.js';
import type { StoredFile } from './stored-file.js';
import { type Steps, takeSteps, writeSteps } from './write-steps.js';

export interface Write {
  readonly file: StoredFile;
  readonly content: Uint8Array;
}

/** Writes without a pause, in which the program could exit. Returns a message if that went wrong. */
export function writeFile({ file, content }: Write): Promise<string | undefined> {
  return withSignalsHeld(() => takeSteps(writeSteps(file, content)));
}

/** As `writeFile` for each, but faster: nearly all the time goes to syncs, and the disk serves several at once. */
export function writeFiles<Item extends Write>(
  writes: readonly Item[],
  report: (write: Item, problem: string | undefined) => void,
): Promise<void> {
  return withSignalsHeld(async () => {
    const problems = await Promise.all(writes.map(({ file, content }) => awaitSteps(writeSteps(file, content))));
    writes.forEach((write, index) => report(write, problems[index]));
  });
}

async function awaitSteps<Result>(steps: Steps<Result>): Promise<Result> {
  let step = steps.next();
  while (!step.done) {
    const descriptor = step.value;
    const error = await new Promise((resolve) => fs.fsync(descriptor, resolve));
    step = error ? steps.throw(error) : steps.next();
  }
  return step.value;
}

async function withSignalsHeld<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  const releaseSignals = holdStoppingSignals();
  try {
    return await work();
  } finally {
    // Node runs signal handlers only between turns of the event loop, so let one whole turn pass.
    await nextTurn();
    await nextTurn();
    releaseSignals();
  }
}
