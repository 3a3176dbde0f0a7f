import { OptionError } from '../base/errors.js';
import type { ColorBehavior } from './behavior.js';
import { PLAIN_PALETTE, join, NO_HIGHLIGHT, NOTHING, type Palette, type Highlight } from './palette.js';
import type { ColorSpec } from './spec.js';

/** The SGR parameters of each thing that has a colour, and an empty string for each switch that is on. */
export type Colors = ReadonlyMap<string, string>;

const TARGETS = ['sl', 'cx', 'mt', 'ms', 'mc', 'fn', 'ln', 'cn', 'bn', 'se', 'qp', 'qe', 'qr', 'qm', 'ql', 'qb'];
const SWITCHES = ['rv', 'hl', 'ne'];
const HUES = 'krgybmcw';
const FONTS: Readonly<Record<string, number>> = { n: 0, h: 1, f: 2, u: 4, i: 7, H: 21, U: 24, I: 27 };
const ERASE_LINE = '\x1b[K';

function codeOf(word: string): number | undefined {
  const letter = word.slice(-1);
  const hue = HUES.indexOf(letter.toLowerCase());
  if (hue < 0) return FONTS[word];
  return hue + (letter === HUES[hue] ? 30 : 40) + (word.length > 1 ? 60 : 0);
}

function parseValue(value: string): string {
  const codes = (value.match(/\d+|\+?[^;]/gu) ?? []).map((word) => {
    const code = /^\d/.test(word) ? word : codeOf(word);
    if (code !== undefined) return code;
    throw new OptionError(
      `unknown colour '${word}' in --colors value '${value}'; use SGR numbers, one letter for each colour ` +
        `(${[...HUES].join(' ')}; upper case for the background, + before it for bright) ` +
        `and the font letters ${Object.keys(FONTS).join(' ')}`,
    );
  });
  return codes.join(';');
}

function applyEntry(colors: Map<string, string>, entry: string): void {
  const [name, value] = entry.split(/=(.*)/s) as [string, string | undefined];
  if (value === undefined && SWITCHES.includes(name)) colors.set(name, '');
  else if (value !== undefined && TARGETS.includes(name)) {
    for (const target of name === 'mt' ? ['ms', 'mc'] : [name]) colors.set(target, parseValue(value));
  } else {
    const allowed = [...TARGETS.map((target) => `${target}=`), ...SWITCHES].join(' ');
    throw new OptionError(`unknown entry '${entry}' in --colors; the entries are ${allowed}`);
  }
}

function entriesOf(list = ''): string[] {
  return list
    .split(':')
    .map((entry) => entry.trim())
    .filter((entry) => entry !== '');
}

/** @deprecated Use `colorsOf`. */
export function parseColors(spec: ColorSpec, _dialect: 'ugrep'): Colors {
  const defaults = 'qp=1;32:qe=1;37;41:qm=1;32:ql=36:qb=1;35';
  return colorsOf(spec, { defaults, variableReplacesDefaults: true } as ColorBehavior);
}

export function colorsOf({ matchVariable, variable, option }: ColorSpec, behavior: ColorBehavior): Colors {
  const colors = new Map<string, string>();
  const inherited = [...(matchVariable ? [`mt=${matchVariable}`] : []), ...entriesOf(variable)];
  const defaults = behavior.variableReplacesDefaults && inherited.length > 0 ? [] : entriesOf(behavior.defaults);
  for (const entry of [...defaults, ...inherited]) {
    try {
      applyEntry(colors, entry);
    } catch {
      // The variables are shared with other greps, which may know entries that this one does not.
    }
  }
  for (const entry of entriesOf(option)) applyEntry(colors, entry);
  return colors;
}

export function colorPalette(spec: ColorSpec, behavior: ColorBehavior, invert: boolean, marker = ''): Palette {
  const colors = colorsOf(spec, behavior);
  const eraseLine = colors.has('ne') ? '' : marker + ERASE_LINE;
  const sequence = (parameters: string): Uint8Array =>
    join(`${marker}\x1b[${parameters}m`, behavior.erasesAfterSequence ? eraseLine : '');
  const reset = sequence(behavior.resetParameters);
  const pen = (name: string): Highlight => {
    const parameters = colors.get(name);
    if (parameters) return { on: sequence(parameters), off: reset };
    return behavior.alwaysResets ? { on: NOTHING, off: reset } : NO_HIGHLIGHT;
  };
  const swapsLines = invert && colors.has('rv');
  return {
    selectedLine: pen(swapsLines ? 'cx' : 'sl'),
    contextLine: pen(swapsLines ? 'sl' : 'cx'),
    selectedMatch: pen('ms'),
    contextMatch: pen('mc'),
    fileName: pen('fn'),
    lineNumber: pen('ln'),
    columnNumber: pen('cn'),
    byteOffset: pen('bn'),
    separator: pen('se'),
    inverse: sequence('7'),
    reset,
    eraseLine: join(eraseLine),
    hyperlinks: colors.has('hl'),
  };
}

/** Reads `TAG[,END]`, in which a backslash keeps the character after it. */
export function tagPalette(tag: string): Palette {
  const [, start, end = start] = /^((?:\\.?|[^\\,])*)(?:,(.*))?$/s.exec(tag || '___') as RegExpExecArray;
  const [on, off] = [start, end].map((text) => join(text.replace(/\\([\\,])/g, '$1')));
  return { ...PLAIN_PALETTE, selectedMatch: { on, off }, contextMatch: { on, off } };
}
