// From ripgrep's settings to an `OutputSpec`.
import type * as ChildProcess from 'node:child_process';
import { hostname } from 'node:os';
import { IS_WINDOWS } from '../../../base/system.js';
import type { Surroundings } from '../../../options/surroundings.js';
import { roleColorsOf } from '../../../output/ripgrep/colors.js';
import type { RipgrepStyle, UrlItem } from '../../../output/ripgrep/spec.js';
import { parseUrlFormat } from '../../../output/ripgrep/url-format.js';
import type { OutputSpec } from '../../../output/spec.js';
import { loadPackage } from '../../../package-files.js';
import type { Operands } from './operands.js';
import type { RipgrepSettings, SearchMode } from './settings.js';

/** The mode once -v and -o have had their say. Where nothing is searched it does not matter. */
export function searchModeOf({ mode, invert, onlyMatching }: RipgrepSettings): SearchMode {
  if (mode === 'count-matches') return invert ? 'count' : mode;
  if (mode === 'count') return onlyMatching ? 'count-matches' : mode;
  return mode === 'json' || mode === 'files-with-matches' || mode === 'files-without-match' ? mode : 'lines';
}

export function contextOf({ anyLine, context = 0, before = context, after = context }: RipgrepSettings): {
  before: number;
  after: number;
} {
  return anyLine ? { before: Infinity, after: Infinity } : { before, after };
}

function usesColor({ color = 'auto' }: RipgrepSettings, { terminal, environment }: Surroundings): boolean {
  const { TERM = 'dumb', NO_COLOR } = environment;
  return (
    color === 'always' || (color === 'auto' && terminal !== undefined && TERM !== 'dumb' && NO_COLOR === undefined)
  );
}

/** As in ripgrep, a program that fails gives way to the system's answer. */
function hostOf(program: string, { cwd }: Surroundings): string {
  if (program === '') return hostname();
  const { status, stdout } = (loadPackage('node:child_process') as typeof ChildProcess).spawnSync(program, {
    cwd,
    encoding: 'utf8',
  });
  return (status === 0 && stdout.trim()) || hostname();
}

function urlOf({ urlFormat, hostnameProgram }: RipgrepSettings, surroundings: Surroundings): UrlItem[] {
  if (urlFormat === '') return [];
  const distribution = surroundings.environment.WSL_DISTRO_NAME;
  const wslprefix = distribution === undefined ? '' : `wsl$/${distribution}`;
  return parseUrlFormat(urlFormat, { host: hostOf(hostnameProgram, surroundings), wslprefix });
}

/** What the scheduler takes the search for. Statistics need every line of every file, whatever is printed. */
function reportOf(mode: SearchMode, { quiet }: RipgrepSettings, hasStats: boolean): OutputSpec['report'] {
  if (mode === 'files-without-match') return mode;
  if (quiet) return hasStats ? 'lines' : 'quiet';
  return mode === 'json' ? 'lines' : mode === 'count-matches' ? 'count' : mode;
}

/** `base` has the options that mean the same as ugrep's. */
export function resolveRipgrepOutput(
  base: OutputSpec,
  settings: RipgrepSettings,
  { paths, isOneFile }: Operands,
  surroundings: Surroundings,
): OutputSpec & { style: RipgrepStyle } {
  const { vimgrep, quiet, column = vimgrep } = settings;
  const mode = searchModeOf(settings);
  const showsLines = mode === 'lines' && !quiet;
  const heading = showsLines && !vimgrep && (settings.heading ?? base.toTerminal);
  const isOnlyInput = isOneFile && paths[0] === '-';
  const numbersByDefault = mode === 'json' || column || vimgrep || (base.toTerminal && !isOnlyInput);
  const { before, after } = contextOf(settings);
  const hasGroups = showsLines && before + after > 0 && !settings.anyLine;
  const groupSeparator = hasGroups && settings.groupSeparator !== false ? settings.groupSeparator : undefined;
  const hasColor = mode !== 'json' && usesColor(settings, surroundings);
  const style: RipgrepStyle = {
    kind: 'ripgrep',
    mode: quiet ? 'quiet' : mode,
    stats: mode === 'json' ? mode : settings.stats ? 'text' : undefined,
    repeatsLines: vimgrep,
    trimsIndent: settings.trim,
    maxColumns: settings.maxColumns || Infinity,
    previewsLongLines: settings.previewsLongLines,
    replacement: showsLines || mode === 'json' ? settings.template : undefined,
    crlf: settings.crlf,
    fileSeparator: heading ? '' : groupSeparator,
    isParallel: !isOneFile && !settings.sort && settings.jobs !== 1,
    colors: hasColor ? roleColorsOf(settings.colorChanges) : undefined,
    url: hasColor ? urlOf(settings, surroundings) : [],
  };
  return {
    ...base,
    report: reportOf(mode, settings, style.stats !== undefined),
    style,
    colors: undefined,
    withFilename: settings.withFilename ?? (vimgrep || !isOneFile),
    lineNumber: (showsLines || mode === 'json') && (settings.lineNumber ?? numbersByDefault),
    columnNumber: column,
    heading,
    groupSeparator,
    // ripgrep ignores --path-separator in JSON. On Windows it is the only way to get `/` there.
    pathSeparator: mode === 'json' && !IS_WINDOWS ? '/' : (settings.pathSeparator ?? base.pathSeparator),
  };
}
