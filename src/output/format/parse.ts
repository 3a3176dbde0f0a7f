import { OptionError } from '../../base/errors.js';

/** `%{WIDTH}[ARGUMENT]LETTER`, of which the first two may be absent and may come in either order. */
export interface Field {
  readonly letter: string;
  readonly argument?: string;
  readonly width?: number;
  /** The sign before the width. */
  readonly side?: '-' | '+';
}

export type Item = string | Field;

const LETTERS = 'aAbBcCdeEfFgGhHiIjJkKlLmMnNoOpPqQRsStTuUvVwxXyYzZ0123456789#$+,:;<=>|~%';
const FIELD = /%(?:\{([^}]*)\})?(?:\[([^\]]*)\])?(?:\{([^}]*)\})?(.?)/gsu;
const MAX_WIDTH = 1_000_000;

function parseWidth(text: string, fail: (problem: string) => never): Pick<Field, 'width' | 'side'> {
  const [, side, digits] = /^([-+])?(\d+)$/.exec(text) ?? fail('has a width that is not a number');
  if (Number(digits) > MAX_WIDTH) fail(`has a width above ${MAX_WIDTH}`);
  return { width: Number(digits), side: side as Field['side'] };
}

function parseField([whole, early, argument, late, letter]: RegExpExecArray, option: string): Field {
  const fail = (problem: string): never => {
    throw new OptionError(`the field '${whole}' in ${option} ${problem}`);
  };
  if (letter === '') fail('is cut short; write %% for a percent sign');
  if (letter === '[' || letter === '{') fail(`lacks its closing ${letter === '[' ? ']' : '}'}`);
  if (!LETTERS.includes(letter)) fail(`is unknown; after % comes one of ${[...LETTERS].join(' ')}`);
  if (letter === 'U' && !/^(10|0*[\da-f]?)[\da-f]{1,4}$/i.test(argument ?? ''))
    fail('needs a code point, as in %[263a]U');
  const width = (early ?? late) as string | undefined;
  return { letter, argument, ...(width === undefined ? {} : parseWidth(width, fail)) };
}

/** Splits a format into text and fields. `option` names it in messages. */
export function parseFormat(format: string, option: string): Item[] {
  const items: Item[] = [];
  let end = 0;
  for (const found of format.matchAll(FIELD)) {
    items.push(format.slice(end, found.index), parseField(found, option));
    end = found.index + found[0].length;
  }
  return [...items, format.slice(end)].filter((item) => item !== '');
}
