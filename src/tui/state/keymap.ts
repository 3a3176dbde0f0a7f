// What each key does to the state.
import { type Key, withAlt } from '../terminal/keys.js';
import { helpRows } from './help.js';
import { edit } from './line-editor.js';
import {
  goTo,
  goToBookmark,
  jumpBack,
  jumpForward,
  narrowToCurrentRow,
  pan,
  PAN_COLUMNS,
  rowsOfKey,
  scroll,
  setBookmark,
  widenSearch,
} from './navigation.js';
import { currentIndex, isSelected, selectionOf, type State } from './state.js';
import { toggled } from './toggles.js';

/** An action that the session must carry out. It notices a changed query without one. */
export type Request = 'quit' | 'interrupt' | 'view' | 'refresh';

type Action = (state: State) => void;

const REQUESTS: Readonly<Record<string, Request | undefined>> = {
  'ctrl-c': 'interrupt',
  'ctrl-\\': 'interrupt',
  'ctrl-q': 'quit',
  'ctrl-y': 'view',
  f2: 'view',
  'ctrl-l': 'refresh',
};

/** These work in every mode. */
const ACTIONS: Readonly<Record<string, Action | undefined>> = {
  f1: showHelp,
  'ctrl-z': showHelp,
  'ctrl-o': (state) => (state.awaitsAltKey = true),
  'ctrl-t': (state) => (state.isSplit = !state.isSplit),
  'ctrl-s': jumpForward,
  'ctrl-w': jumpBack,
  'ctrl-x': setBookmark,
  f3: setBookmark,
  'ctrl-r': goToBookmark,
  f4: goToBookmark,
};

const PROMPT_ACTIONS: Readonly<Record<string, Action | undefined>> = {
  tab: narrowToCurrentRow,
  'shift-tab': widenSearch,
  'alt-g': (state) => (state.mode = state.mode === 'globs' ? 'pattern' : 'globs'),
  enter: (state) => (state.mode === 'globs' ? (state.mode = 'pattern') : startSelecting(state)),
};

const SELECT_ACTIONS: Readonly<Record<string, Action | undefined>> = {
  enter: flipMark,
  ' ': flipMark,
  delete: (state) => mark(state, false),
  a: (state) => (state.selection = selectionOf(true)),
  c: (state) => (state.selection = selectionOf(false)),
  left: (state) => pan(state, -PAN_COLUMNS),
  right: (state) => pan(state, PAN_COLUMNS),
  home: (state) => goTo(state, 0),
  end: (state) => goTo(state, Infinity),
};

export function press(state: State, pressed: Key): Request | undefined {
  const key = state.awaitsAltKey ? withAlt(pressed) : pressed;
  const name = key.kind === 'named' ? key.name : '';
  const letter = key.kind === 'text' && key.text.length === 1 ? key.text.toLowerCase() : '';
  state.awaitsAltKey = false;
  state.note = undefined;

  if (REQUESTS[name]) return REQUESTS[name];
  if (state.overlay === 'confirm') {
    state.overlay = undefined;
    return letter === 'y' ? 'quit' : undefined;
  }
  if (state.overlay === 'help') pressInHelp(state, name);
  else if (name === 'escape') return goBack(state);
  else if (ACTIONS[name]) ACTIONS[name](state);
  else if (!erasesText(state, name) && scroll(state, name)) return undefined;
  else if (state.mode === 'select') SELECT_ACTIONS[name || letter]?.(state);
  else if (PROMPT_ACTIONS[name]) PROMPT_ACTIONS[name](state);
  else if (!toggle(state, name)) type(state, state.mode, key);
  return undefined;
}

/** CTRL-D erases the character under the cursor. Where there is none, it scrolls down a page, as in ugrep. */
function erasesText({ mode, query }: State, name: string): boolean {
  return name === 'ctrl-d' && mode !== 'select' && query[mode].after !== '';
}

function goBack(state: State): Request | undefined {
  if (state.mode !== 'pattern') state.mode = 'pattern';
  else if (state.query.settings.confirm) state.overlay = 'confirm';
  else return 'quit';
  return undefined;
}

function showHelp(state: State): void {
  state.overlay = 'help';
  state.helpTop = 0;
}

function pressInHelp(state: State, name: string): void {
  const height = state.size.rows - 2;
  const rows = rowsOfKey(name, height);
  const lowest = helpRows(state.query.settings, state.size.columns).length - height;
  if (rows !== undefined) state.helpTop = Math.max(Math.min(state.helpTop + rows, lowest), 0);
  else if (name === 'ctrl-o') state.awaitsAltKey = true;
  else if (!toggle(state, name)) state.overlay = undefined;
}

function toggle(state: State, name: string): boolean {
  const key = /^alt-(.)$/.exec(name)?.[1];
  const settings = key && toggled(state.query.settings, key);
  if (settings) state.query = { ...state.query, settings };
  return Boolean(settings);
}

/** Edits a prompt. With the cursor at its end, Right scrolls the results sideways and Left scrolls them back. */
function type(state: State, field: 'pattern' | 'globs', key: Key): void {
  const line = state.query[field];
  const arrow = key.kind === 'named' && line.after === '' ? key.name : undefined;
  if (arrow === 'right') pan(state, PAN_COLUMNS);
  else if (arrow === 'left' && state.left > 0) pan(state, -PAN_COLUMNS);
  else state.query = { ...state.query, [field]: edit(line, key) ?? line };
}

function startSelecting(state: State): void {
  state.cursor = currentIndex(state);
  state.mode = 'select';
}

function flipMark(state: State): void {
  mark(state, !isSelected(state.selection, currentIndex(state)));
}

function mark(state: State, selects: boolean): void {
  const index = currentIndex(state);
  const { all, flipped } = state.selection;
  if (selects === all || state.results.rows.length === 0) flipped.delete(index);
  else flipped.add(index);
  goTo(state, index + 1);
}
