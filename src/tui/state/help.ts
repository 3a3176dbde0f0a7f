import type { Settings } from '../../options/settings.js';
import { TOGGLES } from './toggles.js';
import { BOLD, type Span } from '../text/spans.js';

const KEYS: readonly (readonly [keys: string, effect: string])[] = [
  ['Esc', 'go back, or exit'],
  ['CTRL-Q', 'exit at once'],
  ['Enter', 'select lines to print'],
  ['Tab Shift-Tab', 'enter, leave a folder'],
  ['Up Down', 'scroll; also PgUp, PgDn'],
  ['CTRL-G CTRL-D', 'page up, page down'],
  ['ALT-Left Right', 'scroll sideways'],
  ['CTRL-S CTRL-W', 'next, previous file'],
  ['CTRL-X CTRL-R', 'set, go to the bookmark'],
  ['CTRL-T', 'preview'],
  ['CTRL-Y F2', 'open in pager or editor'],
  ['CTRL-L', 'redraw and search again'],
  ['CTRL-U CTRL-K', 'erase to start, to end'],
  ['ALT-g', 'edit globs'],
  ['ALT-] ALT-[', 'more, less fuzziness'],
  ['ALT-} ALT-{', 'more, less context'],
  ['CTRL-O', 'ALT for the next key'],
  ['F1 CTRL-Z', 'this help'],
];

const KEYS_WIDTH = 15;
const KEY_CELL_WIDTH = 40;
const TOGGLE_CELL_WIDTH = 26;

/** The rows of the help screen, in as many columns as fit. */
export function helpRows(settings: Settings, width: number): Span[][] {
  const keys = KEYS.map(([names, effect]) => [
    { text: names.padEnd(KEYS_WIDTH), style: BOLD },
    { text: effect.padEnd(KEY_CELL_WIDTH - KEYS_WIDTH) },
  ]);
  const toggles = TOGGLES.map((toggle) => {
    const isOn = toggle.flag(settings) !== undefined;
    const text = `ALT-${toggle.key} [${isOn ? 'x' : ' '}] ${toggle.label}`.padEnd(TOGGLE_CELL_WIDTH);
    return [{ text, style: isOn ? BOLD : '' }];
  });
  return [...inColumns(keys, width / KEY_CELL_WIDTH), [], ...inColumns(toggles, width / TOGGLE_CELL_WIDTH)];
}

function inColumns(cells: readonly Span[][], columns: number): Span[][] {
  const height = Math.ceil(cells.length / Math.max(Math.floor(columns), 1));
  return Array.from({ length: height }, (_, row) => cells.filter((_, index) => index % height === row).flat());
}
