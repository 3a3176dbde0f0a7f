// How options interact: which ones turn others on, and which ones override others.
import type { OutputSpec, Style } from '../../output/spec.js';
import type { Settings } from '../settings.js';
import type { Surroundings } from '../surroundings.js';

const BY_NAME = { key: 'name', reversed: false } as const;

export function styleOf({ style, format }: Settings): Style {
  if (style === 'csv' || style === 'raw-csv') return { kind: 'csv', raw: style === 'raw-csv' };
  const hasFormat = style === 'text' && Object.values(format).some((text) => text !== undefined);
  return hasFormat ? { kind: 'format', strings: format } : { kind: style };
}

export function reportOf(settings: Settings): OutputSpec['report'] {
  const { quiet, list, count } = settings;
  // -L succeeds when it lists a file, so under -q the list is still made, and the command discards it.
  if (settings.behavior.output.quietKeepsUnmatchedList && list === 'files-without-match') return list;
  return quiet ? 'quiet' : (list ?? (count ? 'count' : 'lines'));
}

function makePretty(settings: Settings, { environment }: Surroundings): void {
  if (settings.pretty === 'always' && !environment.NO_COLOR) settings.color ??= 'always';
  settings.sort ??= BY_NAME;
  // A format for programs gets the same fields on a terminal as in a pipe.
  if (styleOf(settings).kind !== 'text') return;
  settings.heading ??= true;
  settings.tree ??= true;
  settings.lineNumber ??= true;
  settings.initialTab ??= true;
}

function applyInversion(settings: Settings): void {
  if (settings.list !== undefined && settings.invert) {
    settings.list = settings.list === 'files-with-matches' ? 'files-without-match' : 'files-with-matches';
    settings.invert = false;
  }
  if (settings.invert || settings.anyLine) settings.onlyMatching = settings.ungroup = false;
}

/** Under --hexdump, -A, -B and -C count the rows around a match. Under -v, -W and -a they still count lines. */
function moveContextToHexdump(settings: Settings): void {
  const { hexdump, before, after } = settings;
  if (hexdump === undefined || settings.invert || !['binary', 'hex'].includes(settings.binaryFiles)) return;
  settings.hexdump = hexdump + (before ? `B${before}` : '') + (after ? `A${after}` : '');
  settings.before = settings.after = undefined;
}

/** A copy of the settings, with everything that they imply filled in and everything that they overrule taken out. */
export function withImplied(given: Settings, surroundings: Surroundings): Settings {
  const settings = { ...given };
  const onTerminal = surroundings.terminal !== undefined;
  if (settings.pretty === 'always' || (settings.pretty === 'auto' && onTerminal)) makePretty(settings, surroundings);
  if (settings.query || (settings.pager !== undefined && onTerminal)) settings.heading ??= true;
  const behavior = settings.behavior.output;
  if (behavior.onlyMatchingDropsEmpty && (settings.onlyMatching || settings.ungroup)) settings.emptyMatches = false;
  if (behavior.invertAppliesToFiles) applyInversion(settings);

  const report = reportOf(settings);
  const { kind } = styleOf(settings);
  // A tree can only be drawn from paths that come folder by folder.
  if (settings.tree && report !== 'lines') settings.sort ||= BY_NAME;
  const showsContext = report === 'lines' && (kind === 'text' || kind === 'json' || kind === 'jsonl');
  if (!showsContext || kind === 'json') settings.anyLine = false;
  if (!showsContext || settings.anyLine) settings.before = settings.after = undefined;
  if (kind === 'text') moveContextToHexdump(settings);
  return settings;
}
