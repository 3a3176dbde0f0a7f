import { OptionError } from '../base/errors.js';
import type { ColorBehavior } from './behavior.js';
import { ELEMENTS, highlightsBy, PLAIN_PALETTE, NO_HIGHLIGHT, type Palette, type Highlight } from './palette.js';
import type { ColorSpec } from './spec.js';

/** Maps each entry of GREP_COLORS, such as `ms`, to its SGR parameters. A switch that is on maps to an empty string. */
export type Colors = ReadonlyMap<string, string>;

const TARGETS = [...Object.keys(ELEMENTS), 'qp', 'qe', 'qr', 'qm', 'ql', 'qb'];
const SWITCHES = ['rv', 'hl', 'ne'];
const HUES = 'krgybmcw';
const FONTS: Readonly<Record<string, number>> = { n: 0, h: 1, f: 2, u: 4, i: 7, H: 21, U: 24, I: 27 };
const ERASE_LINE = '\x1b[K';

/** The SGR parameters for one word of a value: a number, a colour's letter or a font's, perhaps after a `+`. */
function parametersOf(word: string): string | number | undefined {
  const isBright = word.startsWith('+');
  const name = word.replace(/^\++/, '');
  // A number has no bright form, so it is made bold.
  if (/^\d/.test(name)) return isBright ? `1;${name}` : name;
  const hue = HUES.indexOf(name.toLowerCase());
  if (hue < 0 || name === '') return FONTS[name];
  return hue + (name === HUES[hue] ? 30 : 40) + (isBright ? 60 : 0);
}

/** `onMistake` gets a message for each word that means nothing. If it returns, that word is left out. */
function parseValue(value: string, onMistake: (message: string) => void): string {
  const parameters = (value.match(/\+*(?:\d+|[^;, ])/gu) ?? []).flatMap((word) => {
    const known = parametersOf(word);
    if (known !== undefined) return [known];
    onMistake(
      `unknown colour '${word}' in --colors value '${value}'; use SGR numbers, one letter for each colour ` +
        `(${[...HUES].join(' ')}; upper case for the background, + before it for bright) ` +
        `and the font letters ${Object.keys(FONTS).join(' ')}`,
    );
    return [];
  });
  return parameters.join(';');
}

function applyEntries(
  colors: Map<string, string>,
  entries: readonly string[],
  onMistake: (message: string) => void,
): void {
  for (const entry of entries) {
    const [name, value] = entry.split(/=(.*)/s) as [string, string | undefined];
    if (value === undefined && SWITCHES.includes(name)) colors.set(name, '');
    else if (value !== undefined && TARGETS.includes(name)) {
      for (const target of name === 'mt' ? ['ms', 'mc'] : [name]) colors.set(target, parseValue(value, onMistake));
    } else {
      const allowed = [...TARGETS.map((target) => `${target}=`), ...SWITCHES].join(' ');
      onMistake(`unknown entry '${entry}' in --colors; the entries are ${allowed}`);
    }
  }
}

function refuse(message: string): never {
  throw new OptionError(message);
}

/** Puts `mt` before `ms` and `mc`, so that they override it, unless they are empty. */
function withGeneralFirst(entries: readonly string[]): string[] {
  const rank = (entry: string): number => (/^m[sc]=$/.test(entry) ? 0 : entry.startsWith('mt=') ? 1 : 2);
  return entries.toSorted((first, second) => rank(first) - rank(second));
}

function entriesOf(list = ''): string[] {
  return list
    .split(':')
    .map((entry) => entry.trim())
    .filter((entry) => entry !== '');
}

export function colorsOf({ matchVariable, variable, option }: ColorSpec, behavior: ColorBehavior): Colors {
  const colors = new Map<string, string>();
  const inherited = [...(matchVariable ? [`mt=${matchVariable}`] : []), ...entriesOf(variable)];
  const ordered = (entries: string[]): string[] =>
    behavior.specificMatchColorWins ? withGeneralFirst(entries) : entries;
  if (!behavior.variableReplacesDefaults || !variable) applyEntries(colors, entriesOf(behavior.defaults), refuse);
  // The variables are shared with other greps, which may know entries that this one does not.
  applyEntries(colors, ordered(inherited), () => undefined);
  applyEntries(colors, ordered(entriesOf(option)), refuse);
  return colors;
}

export function colorPalette(spec: ColorSpec, behavior: ColorBehavior, invert: boolean, marker = ''): Palette {
  const colors = colorsOf(spec, behavior);
  const eraseLine = colors.has('ne') ? '' : marker + ERASE_LINE;
  const sequence = (parameters: string): string =>
    `${marker}\x1b[${parameters}m${behavior.erasesAfterSequence ? eraseLine : ''}`;
  const reset = sequence(behavior.resetParameters);
  const highlight = (name: string): Highlight => {
    const parameters = colors.get(name);
    if (parameters) return { on: sequence(parameters), off: reset };
    return behavior.alwaysResets ? { on: '', off: reset } : NO_HIGHLIGHT;
  };
  const swapped: Record<string, string> = invert && colors.has('rv') ? { sl: 'cx', cx: 'sl' } : {};
  const highlights = highlightsBy((name) => highlight(swapped[name] ?? name));
  return { ...highlights, inverse: sequence('7'), reset, eraseLine, hyperlinks: colors.has('hl') };
}

/** The palette for `--tag=TAG[,END]`. A backslash escapes a comma or another backslash. */
export function tagPalette(tag: string): Palette {
  const [, start, end = start] = /^((?:\\.?|[^\\,])*)(?:,(.*))?$/s.exec(tag || '___') as RegExpExecArray;
  const [on, off] = [start, end].map((text) => text.replace(/\\([\\,])/g, '$1'));
  return { ...PLAIN_PALETTE, selectedMatch: { on, off }, contextMatch: { on, off } };
}
