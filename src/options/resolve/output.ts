import { resolve, sep } from 'node:path';
import type { ColorSpec, OutputSpec, Style } from '../../output/spec.js';
import type { Settings } from '../settings.js';
import type { Surroundings } from '../surroundings.js';
import { reportOf, styleOf } from './implied.js';
import { terminatorOf } from './pattern.js';

const DEFAULT_COLUMNS = 80;

function resolveColors(settings: Settings, { environment, terminal }: Surroundings): ColorSpec | undefined {
  const suitsTerminal = terminal !== undefined && !environment.NO_COLOR && environment.TERM !== 'dumb';
  const color = settings.color ?? 'auto';
  if (color === 'never' || (color === 'auto' && !suitsTerminal)) return undefined;
  return { matchVariable: environment.GREP_COLOR, variable: environment.GREP_COLORS, option: settings.colors };
}

/** The width of the terminal. Without one, $COLUMNS or 80. */
export function columnsOf({ terminal, environment }: Surroundings): number {
  return terminal?.columns || Math.max(Math.floor(Number(environment.COLUMNS)), 0) || DEFAULT_COLUMNS;
}

/** Whether -A and -B count columns around a match instead of lines. */
export function hasColumnContext(settings: Settings): boolean {
  const { onlyMatching, before = 0, after = 0 } = settings;
  const isText = styleOf(settings).kind === 'text';
  return settings.behavior.output.hasColumnContext && isText && onlyMatching && before + after > 0;
}

function functionsOf({ showFunction, functionContext }: Settings): OutputSpec['functions'] {
  if (functionContext) return 'all';
  return showFunction ? 'name' : undefined;
}

function groupSeparatorOf(settings: Settings, style: Style): string | undefined {
  const { before, after, groupSeparator } = settings;
  const { zeroContextSeparatesGroups } = settings.behavior.output;
  const hasGroups = zeroContextSeparatesGroups ? (before ?? after) !== undefined : Boolean(before || after);
  const isShown = (hasGroups || settings.functionContext) && style.kind === 'text' && !hasColumnContext(settings);
  return isShown && groupSeparator !== false ? groupSeparator : undefined;
}

/** `settings` must have been through `withImplied`. */
export function resolveOutput(settings: Settings, surroundings: Surroundings, spansFiles: boolean): OutputSpec {
  const { before = 0, after = 0, heading = false, binaryFiles, hexdump, width } = settings;
  const report = reportOf(settings);
  const style = report === 'quiet' ? ({ kind: 'text' } as const) : styleOf(settings);
  const withFilename = settings.list !== undefined || (settings.withFilename ?? spansFiles);
  return {
    behavior: settings.behavior.output.printing,
    report,
    style,
    binaryFiles: hexdump !== undefined && binaryFiles === 'binary' ? 'hex' : binaryFiles,
    hexdump,

    withFilename,
    place: settings.place ?? false,
    functions: functionsOf(settings),
    lineNumber: settings.onlyLineNumber || (settings.lineNumber ?? false),
    columnNumber: settings.columnNumber,
    byteOffset: settings.byteOffset,
    onlyMatching: settings.onlyMatching,
    onlyLineNumber: settings.onlyLineNumber,
    ungroup: settings.ungroup,
    columnContext: hasColumnContext(settings) ? { before, after } : undefined,
    replace: settings.replace,
    wholeMatches: settings.dotAll,

    heading,
    breaks: settings.breaks ?? (heading && withFilename),
    tree: settings.tree ?? false,
    initialTab: settings.initialTab ?? false,
    nullAfterName: settings.nullAfterName,
    terminator: terminatorOf(settings),
    separator: settings.separator,
    contextSeparator: settings.contextSeparator,
    groupSeparator: groupSeparatorOf(settings, style),
    tabs: settings.tabs,
    width: width === 'terminal' ? columnsOf(surroundings) : width,

    colors: resolveColors(settings, surroundings),
    tag: settings.tag,
    hyperlink: settings.hyperlink,
    // `REV:path` is git's notation.
    pathSeparator: settings.pathSeparator ?? (settings.revision === undefined ? sep : '/'),
    directory: workingDirectory(surroundings),
    toTerminal: surroundings.terminal !== undefined,
  };
}

function workingDirectory({ cwd = '.' }: Surroundings): string {
  try {
    return resolve(cwd);
  } catch {
    // The directory has been removed, which must not stop a search of a pipe or an absolute path.
    return sep;
  }
}
