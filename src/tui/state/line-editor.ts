// Editing of the one-line prompts.
import type { Key } from '../terminal/keys.js';
import { graphemesOf } from '../text/glyphs.js';

/** The text of a prompt, split at the cursor. */
export interface EditedLine {
  readonly before: string;
  readonly after: string;
}

type Edit = (line: EditedLine) => EditedLine;

export function lineOf(text: string): EditedLine {
  return { before: text, after: '' };
}

export function textOf({ before, after }: EditedLine): string {
  return before + after;
}

/** Where the cursor would be after a move, as an index into the text. */
type Motion = (line: EditedLine) => number;

const WORD_CHARACTER = /[\p{L}\p{N}_]/u;

/** The length of the first word among `graphemes`, with whatever comes before it. */
function lengthThroughWord(graphemes: string[]): number {
  const start = graphemes.findIndex((grapheme) => WORD_CHARACTER.test(grapheme));
  const end = graphemes.findIndex((grapheme, index) => index > start && !WORD_CHARACTER.test(grapheme));
  return graphemes.slice(0, start < 0 || end < 0 ? undefined : end).join('').length;
}

const toStart: Motion = () => 0;
const toEnd: Motion = (line) => textOf(line).length;
const back: Motion = ({ before }) => before.length - ([...graphemesOf(before)].at(-1)?.length ?? 0);
const forward: Motion = ({ before, after }) => before.length + ([...graphemesOf(after)].at(0)?.length ?? 0);
const wordBack: Motion = ({ before }) => before.length - lengthThroughWord([...graphemesOf(before)].reverse());
const wordForward: Motion = ({ before, after }) => before.length + lengthThroughWord([...graphemesOf(after)]);

function move(motion: Motion): Edit {
  return (line) => ({ before: textOf(line).slice(0, motion(line)), after: textOf(line).slice(motion(line)) });
}

function erase(motion: Motion): Edit {
  return (line) => {
    const [start, end] = [motion(line), line.before.length].sort((a, b) => a - b);
    return { before: textOf(line).slice(0, start), after: textOf(line).slice(end) };
  };
}

const EDITS: Readonly<Record<string, Edit | undefined>> = {
  left: move(back),
  right: move(forward),
  'ctrl-b': move(back),
  'ctrl-f': move(forward),
  'ctrl-left': move(wordBack),
  'ctrl-right': move(wordForward),
  home: move(toStart),
  end: move(toEnd),
  'ctrl-a': move(toStart),
  'ctrl-e': move(toEnd),
  backspace: erase(back),
  delete: erase(forward),
  'ctrl-d': erase(forward),
  'alt-backspace': erase(wordBack),
  'ctrl-delete': erase(wordForward),
  'ctrl-u': erase(toStart),
  'ctrl-k': erase(toEnd),
};

/** Undefined if the key is not one for editing. */
export function edit(line: EditedLine, key: Key): EditedLine | undefined {
  return key.kind === 'text' ? { before: line.before + key.text, after: line.after } : EDITS[key.name]?.(line);
}
