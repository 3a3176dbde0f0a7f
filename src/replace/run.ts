// Replaces matches in files, for --diff and --write.
//
// The ordinary search lists the files that match. Each is then read whole (`stored-file.ts`) and decoded, and
// `text-editor.ts` finds the edits of its text. `stored-text.ts` maps them to the file's own bytes, as a `Revision`.
// The `*-check.ts` modules refuse edits that could lose text. The caller prints the revision (`unified-diff.ts`) or
// writes it.
import { realpathSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { describeError, errorCode, InputError, OptionError, SearchError } from '../base/errors.js';
import { fsPath, stringOf } from '../base/os-string.js';
import { displayName, type Source } from '../input/receiver.js';
import type { SearchHooks } from '../schedule/hooks.js';
import type { Plan } from '../schedule/plan.js';
import { runSearch } from '../schedule/run.js';
import { shareOfTotal, withinTotal } from '../schedule/total-limit.js';
import { type ComputeReplacements, createComputedReviser, type Reviser } from './computed-reviser.js';
import { reviseFile } from './revise-file.js';
import type { Revision } from './revision.js';
import { readStoredFile, type StoredFile } from './stored-file.js';
import { createTextEditor } from './text-editor.js';

/** The planned change of one file. */
export interface FileChange {
  readonly source: Source;
  /** Relative to the working directory, with `/` as the separator and symbolic links resolved. */
  readonly path: string;
  /** Undefined for a file that is held in memory. */
  readonly file?: StoredFile;
  readonly revision: Revision;
}

export interface HeldFile {
  readonly content: Buffer;
  readonly isUtf8: boolean;
}

export interface ReplaceHooks extends Omit<SearchHooks, 'opened' | 'input'> {
  /** Is used in place of the plan's format. */
  readonly compute?: ComputeReplacements;
  /** Is asked for each file first, and gives those that are not on disk. */
  readonly heldFile?: (path: string) => HeldFile | undefined;
  /** Prints or writes the change. If it throws an `InputError`, the file gets a warning and the run goes on. */
  apply(change: FileChange): void | Promise<void>;
}

export interface ReplaceResult {
  readonly filesMatched: number;
  readonly filesChanged: number;
  readonly replacements: number;
  readonly warnings: number;
}

export async function runReplace(plan: Plan, hooks: ReplaceHooks): Promise<ReplaceResult> {
  let linesLeft = plan.maxTotal ?? Infinity;
  const select = withinTotal({ ...plan.select, before: 0, after: 0 }, () => linesLeft);
  const reviser = await createReviser({ ...plan, select }, hooks);
  const { sources, warnings } = await matchingSources(plan, hooks);
  const result = { filesMatched: sources.length, filesChanged: 0, replacements: 0, warnings };
  const seen = new Set<string>();
  for (const source of sources) {
    await hooks.pause?.();
    if (linesLeft <= 0 || hooks.isCancelled?.()) break;
    const refuse = (error: unknown): void => {
      result.warnings++;
      hooks.warn({ path: displayName(source), message: `not changed: ${describeError(error)}` });
    };
    let change: FileChange | undefined;
    try {
      change = await changeOf(source, plan, reviser, seen, hooks);
    } catch (error) {
      if (!(error instanceof SearchError) && errorCode(error) === undefined) throw error;
      refuse(error);
    }
    if (change === undefined) continue;
    linesLeft -= shareOfTotal(select, reviser.editor.lastCount());
    if (change.revision.count === 0) continue;
    try {
      await hooks.apply(change);
      result.filesChanged++;
      result.replacements += change.revision.count;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refuse(error);
    }
  }
  return result;
}

async function createReviser(plan: Plan, { compute }: ReplaceHooks): Promise<Reviser> {
  const format = checkedFormat(plan);
  if (compute) return createComputedReviser(plan, compute);
  const editor = await createTextEditor(plan, format);
  return { editor, revise: async (source, bytes) => reviseFile(source, bytes, plan, editor) };
}

function checkedFormat({ output, select, walk }: Plan): string {
  const refuse = (reason: string): OptionError => new OptionError(`--diff and --write ${reason}`);
  if (output.replace === undefined) throw refuse('need --replace=FORMAT');
  if (select.invert || output.report === 'files-without-match')
    throw refuse('replace matches, so they cannot take -v or -L');
  if (walk.roots.includes('-')) throw refuse('work on files, not on standard input; name a FILE, or give -r');
  return output.replace;
}

/** Lists all files before any is changed, so that the walk never finds a file that this run wrote. */
async function matchingSources(plan: Plan, hooks: ReplaceHooks): Promise<{ sources: Source[]; warnings: number }> {
  const sources: Source[] = [];
  const output = { ...plan.output, report: 'files-with-matches', style: { kind: 'text' }, tree: false } as const;
  const opened = (source: Source): void => void sources.push(source);
  const { warnings } = await runSearch({ ...plan, output }, { write: () => undefined }, { ...hooks, opened });
  return { sources, warnings };
}

/** Returns undefined for a file that was already handled under another name. */
async function changeOf(
  source: Source,
  plan: Plan,
  reviser: Reviser,
  seen: Set<string>,
  { heldFile }: ReplaceHooks,
): Promise<FileChange | undefined> {
  if (source.members.length > 0) throw new InputError('it is inside an archive');
  if (source.converted) throw new InputError('it was decompressed or filtered');
  const directory = realPathOf(plan.input.cwd ?? '.');
  const location = isAbsolute(source.path) ? source.path : `${directory}${sep}${source.path}`;
  const held = heldFile?.(source.path);
  const realPath = held ? location : realPathOf(location);
  if (seen.has(realPath)) return undefined;
  seen.add(realPath);

  const path = relative(directory, realPath).replaceAll(sep, '/');
  if (held) return { source, path, revision: await reviser.revise({ ...source, isUtf8: held.isUtf8 }, held.content) };
  const file = readStoredFile(realPath);
  return { source, path, file, revision: await reviser.revise(source, file.bytes) };
}

/** Uses the system's `realpath`. Node's own removes `link/..` before it resolves the link, which is wrong. */
function realPathOf(path: string): string {
  return stringOf(realpathSync.native(fsPath(path), 'buffer'));
}
