// Opens the file of a result row in a viewer (`viewer.ts`). Text that is not a plain file is copied to a temporary one.
import { appendFileSync, chmodSync, rmSync, statSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { SearchError } from '../../base/errors.js';
import type { Source } from '../../input/receiver.js';
import type { Plan } from '../../schedule/plan.js';
import { makePrivateFolder } from '../private-folder.js';
import { RunningSearch, type StartSearch } from '../search/running-search.js';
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

const MAX_NAME_LENGTH = 100;

/** Opens the row's file at its line. `option` is --view. Resolves to whether the viewer changed the file. */
export async function viewRow({ source, line }: Row, option: string | false, context: ViewContext): Promise<boolean> {
  if (option === false) throw new SearchError('viewing is turned off by --no-view');
  if (source === undefined) return false;
  const viewer = chooseViewer(option, process.env);
  const startLine = line ?? (await firstMatchingLine(source, context));
  const open = (path: string): Promise<void> =>
    context.terminal.suspendFor((...descriptors) =>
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
  const search = new RunningSearch(textPlan(plan, source, { before: 0, after: 0, maxCount: 1 }), start, source);
  await search.loadRows(1).finally(() => search.stop());
  return search.rows.at(0)?.line ?? 1;
}

/** Calls `use` with the path of a read-only temporary copy of the source's text. */
async function withCopy(
  source: Source,
  { plan, start }: ViewContext,
  use: (path: string) => Promise<void>,
): Promise<void> {
  const folder = makePrivateFolder();
  const search = new RunningSearch(textPlan(plan, source), start, source);
  try {
    // An archive member keeps its extension, for syntax highlighting. A decompressed file loses its `.gz` or the like.
    const name = source.members.at(-1) ?? parse(source.path).name;
    const copy = join(
      folder,
      basename(name)
        .replace(/[^\w.-]|^\.|^$/g, '_')
        .slice(-MAX_NAME_LENGTH),
    );
    appendFileSync(copy, '');
    for await (const rows of search.drain()) appendFileSync(copy, Buffer.concat(rows.map(plainBytesOf)));
    chmodSync(copy, 0o400);
    await use(copy);
  } finally {
    search.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}
