// Opens the file of a result row in a pager or editor. Text that is not a plain file is copied to a temporary one.
import { once } from 'node:events';
import { appendFileSync, chmodSync, rmSync, statSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { SearchError } from '../../base/errors.js';
import { nativePath } from '../../base/location.js';
import { startCommandLine, wordsOf } from '../../base/programs.js';
import { IS_WINDOWS } from '../../base/system.js';
import type { Source } from '../../input/receiver.js';
import type { Environment } from '../../options/surroundings.js';
import type { Plan } from '../../schedule/plan.js';
import { makePrivateFolder } from '../private-folder.js';
import { isStandardInput, textPlan } from '../search/plans.js';
import { plainBytesOf, type Row } from '../search/rows.js';
import { RunningSearch, type StartSearch } from '../search/running-search.js';
import type { Terminal } from '../terminal/terminal.js';

export interface ViewContext {
  /** The search that found the row. */
  readonly plan: Plan;
  readonly start: StartSearch;
  readonly terminal: Terminal;
  readonly signal: AbortSignal;
}

/** The arguments that tell a program which file to open, and at which line. */
type LineForm = (file: string, line: number) => string[];

const PLUS_LINE: LineForm = (file, line) => [`+${line}`, file];
const NO_LINE: LineForm = (file) => [file];
const KNOWN_PROGRAMS: readonly (readonly [names: RegExp, form: LineForm])[] = [
  [/^(less|more|most|view|[gmn]?vim?|nano|pico|emacs(client)?|micro|kak|joe|mg|ne|mcedit|gedit)$/, PLUS_LINE],
  [/^(hx|subl|zed)$/, (file, line) => [`${file}:${line}`]],
  [/^(code|codium)$/, (file, line) => ['--goto', `${file}:${line}`]],
  [/^(cat|bat|batcat|notepad)$/, NO_LINE],
];

const MAX_NAME_LENGTH = 100;

/** Opens the row's file at its line. `option` is --view. Resolves to whether the viewer changed the file. */
export async function viewRow({ source, line }: Row, option: string | false, context: ViewContext): Promise<boolean> {
  if (option === false) throw new SearchError('viewing is turned off by --no-view');
  if (source === undefined) return false;
  const startLine = line ?? (await firstMatchingLine(source, context));
  const open = (path: string): Promise<void> => runViewer(viewerCommand(option, process.env, path, startLine), context);

  if (needsCopy(source, context.plan)) {
    await withCopy(source, context, open);
    return false;
  }
  const modified = (): number | undefined => statSync(source.path, { throwIfNoEntry: false })?.mtimeMs;
  const before = modified();
  await open(source.path);
  return modified() !== before;
}

/**
 * A command line, and the arguments to add to it. `option` is the argument of --view. A program from the environment is
 * assumed to take `+LINE`; an unknown one from --view gets it only with a leading `+`.
 */
export function viewerCommand(option: string, environment: Environment, path: string, line: number): string[] {
  const file = nativePath(/^[-+]/.test(path) ? `./${path}` : path);
  if (option.startsWith('+')) return [option.slice(1), ...PLUS_LINE(file, line)];
  const { VISUAL, EDITOR, PAGER } = environment;
  const command = option || VISUAL || EDITOR || PAGER || (IS_WINDOWS ? 'more' : 'less');
  const program = parse(wordsOf(command)[0]).name;
  const form = KNOWN_PROGRAMS.find(([names]) => names.test(program))?.[1] ?? (option ? NO_LINE : PLUS_LINE);
  return [command, ...form(file, line)];
}

/** Lends the terminal to the viewer, and resolves when that has ended. */
async function runViewer([command, ...args]: string[], { terminal, signal }: ViewContext): Promise<void> {
  const [status] = (await terminal.suspendFor((keyboard, display) =>
    once(startCommandLine(command, args, { stdio: [keyboard, display, display], signal }), 'exit'),
  )) as [number | null];
  if (status === 127) throw new SearchError(`${command}: not found; set --view, VISUAL, EDITOR or PAGER`);
  if (status) throw new SearchError(`${command} ended with status ${status}`);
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
    const safeName = basename(name).replace(/[^\w.-]|^\.|^$/g, '_');
    const copy = join(folder, safeName.slice(-MAX_NAME_LENGTH));
    appendFileSync(copy, '');
    for await (const rows of search.drain()) appendFileSync(copy, Buffer.concat(rows.map(plainBytesOf)));
    chmodSync(copy, 0o400);
    await use(copy);
  } finally {
    search.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}
