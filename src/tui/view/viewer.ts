// Opens a file in the user's pager or editor.
import { once } from 'node:events';
import { parse } from 'node:path';
import { SearchError } from '../../base/errors.js';
import { nativePath } from '../../base/location.js';
import { startCommandLine, wordsOf } from '../../base/programs.js';
import { IS_WINDOWS } from '../../base/system.js';

/** How a program is told which line to start at: `+LINE FILE`, `FILE:LINE`, `--goto FILE:LINE`, or not at all. */
type LineForm = 'plus' | 'suffix' | 'goto' | 'none';

export interface Viewer {
  /** A command line, to which the arguments are added. */
  readonly command: string;
  readonly lineForm: LineForm;
}

const KNOWN_PROGRAMS: readonly (readonly [names: RegExp, form: LineForm])[] = [
  [/^(less|more|most|view|[gmn]?vim?|nano|pico|emacs(client)?|micro|kak|joe|mg|ne|mcedit|gedit)$/, 'plus'],
  [/^(hx|subl|zed)$/, 'suffix'],
  [/^(code|codium)$/, 'goto'],
  [/^(cat|bat|batcat|notepad)$/, 'none'],
];

/**
 * `option` is the argument of --view. A program from the environment is assumed to take `+LINE`; an unknown one from
 * --view gets it only with a leading `+`.
 */
export function chooseViewer(option: string | undefined, environment: NodeJS.ProcessEnv): Viewer {
  if (option?.startsWith('+')) return { command: option.slice(1), lineForm: 'plus' };
  const command =
    option || environment.VISUAL || environment.EDITOR || environment.PAGER || (IS_WINDOWS ? 'more' : 'less');
  const program = parse(wordsOf(command)[0]).name;
  const known = KNOWN_PROGRAMS.find(([names]) => names.test(program))?.[1];
  return { command, lineForm: known ?? (option ? 'none' : 'plus') };
}

export function viewerArguments({ lineForm }: Viewer, path: string, line: number): string[] {
  const file = nativePath(/^[-+]/.test(path) ? `./${path}` : path);
  if (lineForm === 'none') return [file];
  if (lineForm === 'plus') return [`+${line}`, file];
  return lineForm === 'goto' ? ['--goto', `${file}:${line}`] : [`${file}:${line}`];
}

/** Resolves when the viewer has ended. */
export async function runViewer(
  viewer: Viewer,
  args: readonly string[],
  [keyboard, display]: readonly [number, number],
  signal: AbortSignal,
): Promise<void> {
  const child = startCommandLine(viewer.command, args, { stdio: [keyboard, display, display], signal });
  const [status] = (await once(child, 'exit')) as [number | null];
  if (status === 127) throw new SearchError(`${viewer.command}: not found; set --view, VISUAL, EDITOR or PAGER`);
  if (status) throw new SearchError(`${viewer.command} ended with status ${status}`);
}
