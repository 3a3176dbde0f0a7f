import { appendFileSync, chmodSync, rmSync, statSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { SearchError } from '../../base/errors.js';
import type { Source } from '../../input/receiver.js';
import type { Plan } from '../../schedule/plan.js';
import { makePrivateFolder } from '../private-folder.js';
import { Feed, type StartSearch } from '../search/feed.js';
import { isStandardInput, textPlan } from '../search/plans.js';
import { plainBytesOf, type Row } from '../search/rows.js';
import type { Terminal } from '../terminal/terminal.js';
import { chooseViewer, runViewer, viewerArguments } from './viewer.js';

export interface ViewContext {
  /** The search that found the row. */
  readonly plan: Plan;
  readonly start: StartSearch;
  readonly terminal: Terminal;
  readonly signal: AbortSignal;
}

const LONGEST_NAME = 100;

/** Opens the row's file at its line. `option` is --view. Resolves to whether the viewer changed the file. */
export async function viewRow({ source, line }: Row, option: string | false, context: ViewContext): Promise<boolean> {
  if (option === false) throw new SearchError('viewing is turned off by --no-view');
  if (source === undefined) return false;
  const viewer = chooseViewer(option, process.env);
  const startLine = line ?? (await firstMatchingLine(source, context));
  const open = (path: string): Promise<void> =>
    context.terminal.lend((...descriptors) =>
      runViewer(viewer, viewerArguments(viewer, path, startLine), descriptors, context.signal),
    );

  if (needsCopy(source, context.plan)) {
    await withCopy(source, context, open);
    return false;
  }
  const modified = (): number | undefined => statSync(source.path, { throwIfNoEntry: false })?.mtimeMs;
  const before = modified();
  await open(source.path);
  return modified() !== before;
}

function needsCopy(source: Source, plan: Plan): boolean {
  // Node passes arguments as UTF-8 only, so a viewer cannot be given any other name.
  return source.members.length > 0 || source.converted || isStandardInput(plan, source) || !source.path.isWellFormed();
}

async function firstMatchingLine(source: Source, { plan, start }: ViewContext): Promise<number> {
  const feed = new Feed(textPlan(plan, source, { before: 0, after: 0, maxCount: 1 }), start, source);
  await feed.want(1).finally(() => feed.stop());
  return feed.rows.at(0)?.line ?? 1;
}

/** Lends a read-only copy of the source's text. */
async function withCopy(
  source: Source,
  { plan, start }: ViewContext,
  use: (path: string) => Promise<void>,
): Promise<void> {
  const folder = makePrivateFolder();
  const feed = new Feed(textPlan(plan, source), start, source);
  try {
    // A member keeps its extension, for the viewer's highlighting. A compressed file's would now mislead.
    const name = source.members.at(-1) ?? parse(source.path).name;
    const copy = join(
      folder,
      basename(name)
        .replace(/[^\w.-]|^\.|^$/g, '_')
        .slice(-LONGEST_NAME),
    );
    appendFileSync(copy, '');
    for await (const rows of feed.drain()) appendFileSync(copy, Buffer.concat(rows.map(plainBytesOf)));
    chmodSync(copy, 0o400);
    await use(copy);
  } finally {
    feed.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}
