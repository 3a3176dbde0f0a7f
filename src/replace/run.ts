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
import { reviseFile } from './revise-file.js';
import type { Revision } from './revision.js';
import { readStoredFile, type StoredFile } from './stored-file.js';
import { createTextEditor, type TextEditor } from './text-editor.js';

/** The planned change of one file. */
export interface FileChange {
  /** Relative to the working directory, with `/` as the separator and symbolic links resolved. */
  readonly path: string;
  readonly file: StoredFile;
  readonly revision: Revision;
}

export interface ReplaceHooks extends Pick<SearchHooks, 'warn' | 'notify'> {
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
  const editor = await createTextEditor(plan, checkedFormat(plan));
  const { sources, warnings } = await matchingSources(plan, hooks);
  const result = { filesMatched: sources.length, filesChanged: 0, replacements: 0, warnings };
  const seen = new Set<string>();
  for (const source of sources) {
    const refuse = (error: unknown): void => {
      result.warnings++;
      hooks.warn({ path: displayName(source), message: `not changed: ${describeError(error)}` });
    };
    let change: FileChange | undefined;
    try {
      change = changeOf(source, plan, editor, seen);
    } catch (error) {
      if (!(error instanceof SearchError) && errorCode(error) === undefined) throw error;
      refuse(error);
    }
    if (change === undefined || change.revision.count === 0) continue;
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

function checkedFormat({ output, select, walk }: Plan): string {
  const refuse = (reason: string): OptionError => new OptionError(`--diff and --write ${reason}`);
  if (output.replace === undefined) throw refuse('need --replace=FORMAT');
  if (select.invert || output.report === 'files-without-match')
    throw refuse('replace matches, so they cannot take -v or -L');
  if (walk.roots.includes('-')) throw refuse('work on files, not on standard input; name a FILE, or give -r');
  return output.replace;
}

/** Lists all files before any is changed, so that the walk never finds a file that this run wrote. */
async function matchingSources(
  plan: Plan,
  { warn, notify }: ReplaceHooks,
): Promise<{ sources: Source[]; warnings: number }> {
  const sources: Source[] = [];
  const output = { ...plan.output, report: 'files-with-matches', style: { kind: 'text' }, tree: false } as const;
  const hooks = { warn, notify, opened: (source: Source) => sources.push(source) };
  const { warnings } = await runSearch({ ...plan, output }, { write: () => undefined }, hooks);
  return { sources, warnings };
}

/** Returns undefined for a file that was already handled under another name. */
function changeOf(source: Source, plan: Plan, editor: TextEditor, seen: Set<string>): FileChange | undefined {
  if (source.members.length > 0) throw new InputError('it is inside an archive');
  if (source.converted) throw new InputError('it was decompressed or filtered');
  const directory = realPathOf(plan.input.cwd ?? '.');
  const realPath = realPathOf(isAbsolute(source.path) ? source.path : `${directory}${sep}${source.path}`);
  if (seen.has(realPath)) return undefined;
  seen.add(realPath);

  const file = readStoredFile(realPath);
  const revision = reviseFile(source, file.bytes, plan, editor);
  return { path: relative(directory, realPath).replaceAll(sep, '/'), file, revision };
}

/** Uses the system's `realpath`. Node's own removes `link/..` before it resolves the link, which is wrong. */
function realPathOf(path: string): string {
  return stringOf(realpathSync.native(fsPath(path), 'buffer'));
}
