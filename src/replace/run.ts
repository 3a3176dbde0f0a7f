// Replaces matches in files, for --diff, --write and the library's `replace`.
//
// The ordinary search lists the files that match. Each is then read whole (`stored-file.ts`) and decoded, and
// `text-editor.ts` finds the edits of its text. `stored-text.ts` maps them to the file's own bytes, as a `Revision`.
// The `*-check.ts` modules and `line-ends.ts` refuse edits that could lose text. The caller prints the revision (`unified-diff.ts`) or
// writes it (`write-file.ts`).
import { realpathSync } from 'node:fs';
import { basename, relative } from 'node:path';
import { describeError, errorCode, InputError, OptionError, SearchError } from '../base/errors.js';
import { pathFrom, withSlashes } from '../base/location.js';
import { fsPath, stringOf } from '../base/os-string.js';
import { type Source, warningAbout } from '../input/receiver.js';
import type { PatternSpec } from '../pattern/spec.js';
import { isRegexSyntax } from '../pattern/syntaxes.js';
import type { SearchHooks, SearchResult } from '../schedule/hooks.js';
import type { Plan } from '../schedule/plan.js';
import { runSearch } from '../schedule/run.js';
import { shareOfTotal, withinTotal } from '../schedule/total-limit.js';
import type { WalkHooks } from '../walk/spec.js';
import { createWalker } from '../walk/walker.js';
import { clearLeftoversBeside } from './leftovers.js';
import { reviseFile } from './revise-file.js';
import type { Revision } from './revision.js';
import { readStoredFile, type StoredFile } from './stored-file.js';
import { parseTemporaryName } from './temporary-names.js';
import { type CreateReviser, createTextEditor, formatReviser, type TextEditor } from './text-editor.js';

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
  /** The changes will be written, so what a killed run left in their folders is cleared first. */
  readonly writes: boolean;
  /** Is used in place of the plan's format. */
  readonly createReviser?: CreateReviser;
  /** Is asked for each file first, and gives those that are not on disk. */
  readonly heldFile?: (path: string) => HeldFile | undefined;
  /** Prints or writes the change. */
  apply(change: FileChange): void | Promise<void>;
}

/** Returns the result of the search for the files. A file that is refused gets a warning, and the run goes on. */
export async function runReplace(given: Plan, hooks: ReplaceHooks): Promise<SearchResult> {
  const format = checkedFormat(given);
  const plan = { ...given, select: { ...given.select, before: 0, after: 0, hasLineAfterEnd: true } };
  let linesLeft = plan.maxTotal ?? Infinity;
  const select = withinTotal(plan.select, () => linesLeft);
  const editor = await createTextEditor({ ...plan, select }, hooks.createReviser ?? formatReviser(plan, format), hooks);
  const { sources, result } = await matchingSources(plan, hooks);
  const changeOf = changePlanner(plan, editor, hooks);
  for (const source of sources) {
    await hooks.pause?.();
    if (linesLeft <= 0 || hooks.isCancelled?.()) break;
    const change = await changeOf(source).catch((error: unknown) => {
      if (!(error instanceof SearchError) && errorCode(error) === undefined) throw error;
      hooks.warn(warningAbout(source, `not changed: ${describeError(error)}`));
    });
    if (!change) continue;
    linesLeft -= shareOfTotal(select, editor.lastCount());
    if (change.revision.count > 0) await hooks.apply(change);
  }
  return result;
}

function checkedFormat({ output, pattern, select, walk }: Plan): string {
  const refuse = (reason: string): OptionError => new OptionError(`--diff and --write ${reason}`);
  if (output.replace === undefined) throw refuse('need --replace=FORMAT');
  if (select.invert || output.report === 'files-without-match')
    throw refuse('replace matches, so they cannot take -v or -L');
  if (walk.roots.includes('-')) throw refuse('work on files, not on standard input; name a FILE, or give -r');
  if (hasListOfLines(pattern)) {
    throw refuse(
      'take no PATTERN with a line break. To replace each of its lines, give each with -e. To replace them as one ' +
        String.raw`block, leave out -F and write \n for each line break, as in '\Qf() {\E\n\Q}\E'`,
    );
  }
  return output.replace;
}

/** A block that is taken for a list of alternatives would also replace every lone `}`. */
function hasListOfLines({ clauses, behavior, freeSpace }: PatternSpec): boolean {
  const terms = clauses.flat().filter(({ syntax }) => !(freeSpace && isRegexSyntax(syntax)));
  return behavior.splitsAtNewlines && terms.some(({ text }) => text.includes('\n'));
}

/** Lists all files before any is changed, so that the walk never finds a file that this run wrote. */
async function matchingSources(plan: Plan, hooks: ReplaceHooks): Promise<{ sources: Source[]; result: SearchResult }> {
  const sources: Source[] = [];
  const leftovers: string[] = [];
  const listed: WalkHooks['listed'] = (prefix, entries) => {
    for (const { name } of entries) if (parseTemporaryName(name)) leftovers.push(prefix + name);
  };
  const searchHooks: SearchHooks = {
    ...hooks,
    opened(source) {
      if (!parseTemporaryName(basename(source.path))) sources.push(source);
    },
    createWalker: (spec, own, listing) =>
      (hooks.createWalker ?? createWalker)(spec, { ...own, listed }, listing, plan.input),
  };
  const output = { ...plan.output, report: 'files-with-matches', style: { kind: 'text' }, tree: false } as const;
  const result = await runSearch({ ...plan, output }, { write: () => undefined }, searchHooks);
  // A file that a killed run has changed may no longer match.
  const paths = [...plan.walk.roots, ...leftovers, ...sources.map(({ path }) => path)];
  if (hooks.writes) for (const warning of clearLeftoversBeside(paths, plan.walk.cwd)) hooks.warn(warning);
  return { sources, result };
}

/** The function gives undefined for a file that it has already seen under another name. */
function changePlanner(
  plan: Plan,
  editor: TextEditor,
  hooks: ReplaceHooks,
): (source: Source) => Promise<FileChange | undefined> {
  const directory = realPathOf(plan.input.cwd ?? '.');
  const seen = new Set<string>();
  return async (source) => {
    if (source.members.length > 0) throw new InputError('it is inside an archive');
    if (source.converted) throw new InputError('it was decompressed or filtered');
    const location = pathFrom(directory, source.path);
    const held = hooks.heldFile?.(source.path);
    const realPath = held ? location : realPathOf(location);
    if (seen.has(realPath)) return undefined;
    seen.add(realPath);

    const path = withSlashes(relative(directory, realPath));
    if (held) {
      const revision = await reviseFile({ ...source, isUtf8: held.isUtf8 }, held.content, plan, editor);
      return { source, path, revision };
    }
    const file = readStoredFile(realPath);
    return { source, path, file, revision: await reviseFile(source, file.bytes, plan, editor) };
  };
}

/** Uses the system's `realpath`. Node's own removes `link/..` before it resolves the link, which is wrong. */
function realPathOf(path: string): string {
  return stringOf(realpathSync.native(fsPath(path), 'buffer'));
}
