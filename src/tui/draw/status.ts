import { displayName } from '../../input/receiver.js';
import { describeLeftOut } from '../../output/left-out.js';
import { textOf } from '../state/line-editor.js';
import { currentRow, type State } from '../state/state.js';
import { TOGGLES } from '../state/toggles.js';
import { paint, REVERSE, widthOf } from '../text/spans.js';
import type { Theme } from './highlight.js';

const SELECT_HINT = 'Enter marks, A all, C none, CTRL-Q prints and quits, Esc goes back';

/** The last row: a message, or the options on the left and the counts on the right. */
export function drawStatus(state: State, theme: Theme): string {
  const width = state.size.columns;
  const bar = (text: string, fill = REVERSE): string => paint([{ text: ` ${text}` }], { width, fill });
  if (state.overlay === 'confirm') {
    const selected = describeSelection(state);
    return bar(selected === undefined ? 'Exit? (y/n)' : `Exit and print ${selected}? (y/n)`);
  }
  const message = state.note ?? state.fault?.message;
  if (message !== undefined) return bar(message, theme.error);

  const left = state.mode === 'select' ? SELECT_HINT : describeOptions(state);
  const counts = state.mode === 'select' ? `${describeSelection(state) ?? 'nothing'} selected` : describeCounts(state);
  const fullest = [describeTarget(state), counts, 'F1 help'].filter(Boolean);
  const choices = [fullest, fullest.slice(0, -1), [counts, 'F1 help']].map((items) => `  ${items.join('  ')} `);
  const right = choices.find((text) => widthOf([{ text: ` ${left}${text}` }]) <= width) ?? `  ${counts} `;
  const rightWidth = Math.min(widthOf([{ text: right }]), width);
  const leftPart = paint([{ text: ` ${left}` }], { width: width - rightWidth, fill: REVERSE });
  return leftPart + paint([{ text: right }], { width: rightWidth, fill: REVERSE });
}

/** The hit that the viewer would open. */
function describeTarget(state: State): string {
  const { source, line } = currentRow(state) ?? {};
  if (source === undefined || state.query.settings.view === false) return '';
  return `F2 opens ${displayName(source)}${line === undefined ? '' : `:${line}`}`;
}

function counted(count: number, one: string, many = `${one}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? one : many}`;
}

function describeSelection({ selection: { all, flipped } }: State): string | undefined {
  if (!all) return flipped.size === 0 ? undefined : counted(flipped.size, 'line');
  return flipped.size === 0 ? 'all lines' : `all but ${counted(flipped.size, 'line')}`;
}

function describeOptions({ query: { settings, globs }, results }: State): string {
  const flags = TOGGLES.map((toggle) => toggle.flag(settings));
  // A notice that is not a warning is shown only when there are no results, which it may explain.
  const showsWarning = !settings.noMessages && (results.warnings > 0 || results.rows.length === 0);
  const warning =
    showsWarning && results.lastWarning && `[${displayName(results.lastWarning)}: ${results.lastWarning.message}]`;
  const leftOut = results.totals?.sourcesSelected === 0 && !settings.noMessages && results.leftOut;
  const paths = settings.paths.map((path) => (path === '-' ? settings.label : path));
  return [...flags, textOf(globs) && `-g ${textOf(globs)}`, ...paths, warning, leftOut && describeLeftOut(leftOut)]
    .filter(Boolean)
    .join(' ');
}

function describeCounts({ results, query: { settings } }: State): string {
  const { totals, phase, sources, warnings } = results;
  const warningCount = warnings > 0 && !settings.noMessages ? `${counted(warnings, 'warning')}, ` : '';
  if (totals === undefined) {
    return `${warningCount}${counted(sources, 'file')} so far, ${phase === 'paused' ? 'more below' : 'searching'}`;
  }
  const searched = counted(totals.sourcesSearched, 'file');
  if (settings.list !== undefined) return `${warningCount}${sources} of ${searched}`;
  if (totals.count === 0) return `${warningCount}no match in ${searched}`;
  const countsMatches = settings.ungroup || (settings.count && settings.onlyMatching);
  const found = countsMatches ? counted(totals.count, 'match', 'matches') : counted(totals.count, 'line');
  return `${warningCount}${found} in ${counted(totals.sourcesSelected, 'file')}`;
}
