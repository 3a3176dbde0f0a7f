import { OptionError } from '../../base/errors.js';

/** How much is shown on one side of a match: the rest of its line, or the rest of its row and so many more rows. */
export type HexContext = 'line' | number;

export interface HexOptions {
  readonly bytesPerRow: number;
  /** A `*` stands for rows that repeat the one before. */
  readonly foldsRepeats: boolean;
  readonly spacesBytes: boolean;
  readonly spacesGroups: boolean;
  readonly showsCharacters: boolean;
  readonly before: HexContext;
  readonly after: HexContext;
}

export const BYTES_PER_GROUP = 8;
/** The rows before a match are kept in memory. */
const MAX_CONTEXT_ROWS = 100_000;

function contextOf(argument: string, side: 'A' | 'B'): number {
  const rows = [...argument.matchAll(new RegExp(`[${side}C](\\d*)`, 'g'))].at(-1)?.[1] ?? '0';
  if (Number(rows) > MAX_CONTEXT_ROWS) {
    throw new OptionError(`--hexdump shows at most ${MAX_CONTEXT_ROWS} rows of context, not ${rows}`);
  }
  return rows === '' ? 1 : Number(rows);
}

/** Reads the argument of --hexdump. Without that option, -X and -W show whole lines. */
export function parseHexdump(argument: string | undefined): HexOptions {
  if (argument === undefined) return { ...parseHexdump(''), before: 'line', after: 'line' };
  const withoutContext = argument.replace(/[ABC]\d*/g, '');
  if (!/^[abch]*[1-8]?[abch]*$/.test(withoutContext)) {
    throw new OptionError(
      `cannot read --hexdump=${argument}; it takes a number of columns from 1 to 8, ` +
        'the letters a, b, c and h, and A, B or C with or without a number of rows',
    );
  }
  return {
    bytesPerRow: BYTES_PER_GROUP * Number(/\d/.exec(withoutContext)?.[0] ?? 2),
    foldsRepeats: argument.includes('a'),
    spacesBytes: !/[bh]/.test(argument),
    spacesGroups: !argument.includes('b'),
    showsCharacters: !argument.includes('c'),
    before: contextOf(argument, 'B'),
    after: contextOf(argument, 'A'),
  };
}
