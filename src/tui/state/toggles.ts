// The options that ALT and a key change. The help screen and the status line derive from this table.
import { fuzziness } from '../../options/values.js';
import type { SortKey } from '../../walk/spec.js';
import type { QuerySettings } from './query.js';

export interface Toggle {
  readonly key: string;
  readonly label: string;
  /** The flag as the status line shows it; undefined while it is off. */
  flag(settings: QuerySettings): string | undefined;
  change(settings: QuerySettings, turnsOn: boolean): Partial<QuerySettings>;
}

const DEFAULT_CONTEXT_LINES = 3;
const MAX_FUZZY_ERRORS = 9;

/** A toggle between two values of one setting. */
function choice<K extends keyof QuerySettings>(
  key: string,
  label: string,
  [name, on, off]: readonly [K, QuerySettings[K], QuerySettings[K]],
  flag = `-${key}`,
): Toggle {
  return {
    key,
    label,
    flag: (settings) => (settings[name] === on ? flag : undefined),
    change: (_, turnsOn) => ({ [name]: turnsOn ? on : off }),
  };
}

function context(key: string, label: string, sides: readonly ('before' | 'after')[]): Toggle {
  const amount = ({ before = 0, after = 0 }: QuerySettings): number => {
    const isEven = before === after;
    return isEven === (sides.length === 2) ? { before, after }[sides[0]] : 0;
  };
  return {
    key,
    label,
    flag: (settings) => (amount(settings) > 0 ? `-${key}${amount(settings)}` : undefined),
    change: (_, turnsOn) => ({
      before: undefined,
      after: undefined,
      ...(turnsOn && contextOf(sides, DEFAULT_CONTEXT_LINES)),
    }),
  };
}

function contextOf(sides: readonly ('before' | 'after')[], lines: number): Partial<QuerySettings> {
  return Object.fromEntries(sides.map((side) => [side, lines > 0 ? lines : undefined]));
}

function order(key: string, sortKey: SortKey): Toggle {
  return {
    key,
    label: `sort by ${sortKey}`,
    flag: ({ sort }) => (sort && sort.key === sortKey ? `--sort=${sortKey}` : undefined),
    change: ({ sort }, turnsOn) => ({ sort: { reversed: false, ...sort, key: turnsOn ? sortKey : 'name' } }),
  };
}

const RECURSE: Toggle = {
  ...choice('r', 'recurse', ['directories', 'recurse', 'list']),
  // Without a depth limit the working directory is always searched recursively, so turning -r off sets one.
  change: (_, turnsOn) => ({ directories: turnsOn ? 'recurse' : 'list', maxDepth: turnsOn ? undefined : 1 }),
};

const FOLLOW: Toggle = {
  ...choice('R', 'follow links', ['follow', 'all', 'roots']),
  change: (_, turnsOn) => (turnsOn ? { follow: 'all', directories: 'recurse' } : { follow: 'roots' }),
};

const FUZZY: Toggle = {
  key: 'Z',
  label: 'fuzzy',
  flag: ({ fuzzy }) => fuzzy && `-Z${fuzzy.maxErrors}`,
  change: (settings, turnsOn) => (turnsOn ? stepFuzziness(settings, 1) : { fuzzy: undefined }),
};

const REVERSE: Toggle = {
  key: '^',
  label: 'reverse order',
  flag: ({ sort }) => (sort && sort.reversed ? 'reversed' : undefined),
  change: ({ sort }, reversed) => ({ sort: { key: 'name', ...sort, reversed } }),
};

export const TOGGLES: readonly Toggle[] = [
  choice('i', 'ignore case', ['caseMode', 'insensitive', 'sensitive']),
  choice('j', 'smart case', ['caseMode', 'smart', 'sensitive']),
  choice('w', 'whole words', ['wholeWords', true, false]),
  choice('x', 'whole lines', ['wholeLines', true, false]),
  choice('v', 'invert', ['invert', true, false]),
  choice('F', 'fixed strings', ['syntax', 'fixed', 'ere']),
  choice('G', 'basic regex', ['syntax', 'bre', 'ere']),
  choice('P', 'Perl regex', ['syntax', 'perl', 'ere']),
  choice('%', 'Boolean query', ['boolean', true, false]),
  FUZZY,
  choice('U', 'match bytes', ['ascii', true, false]),
  choice('Y', 'empty matches', ['emptyMatches', true, false]),
  choice('l', 'list files', ['list', 'files-with-matches', undefined]),
  choice('L', 'list the others', ['list', 'files-without-match', undefined]),
  choice('c', 'count', ['count', true, false]),
  choice('o', 'only matches', ['onlyMatching', true, false]),
  choice('u', 'ungroup', ['ungroup', true, false]),
  choice('y', 'every line', ['anyLine', true, false]),
  context('A', 'context after', ['after']),
  context('B', 'context before', ['before']),
  context('C', 'context', ['before', 'after']),
  choice('n', 'line numbers', ['lineNumber', true, false]),
  choice('k', 'columns', ['columnNumber', true, false]),
  choice('b', 'byte offsets', ['byteOffset', true, false]),
  choice('H', 'file names', ['withFilename', true, undefined]),
  choice('h', 'no file names', ['withFilename', false, undefined]),
  choice('+', 'headings', ['heading', true, false]),
  choice('T', 'align with tabs', ['initialTab', true, false]),
  choice('0', 'NUL after names', ['nullAfterName', true, false]),
  choice('a', 'binary as text', ['binaryFiles', 'text', 'binary']),
  choice('I', 'skip binary', ['binaryFiles', 'without-match', 'binary']),
  choice('W', 'binary in hex', ['binaryFiles', 'with-hex', 'binary']),
  choice('X', 'all in hex', ['binaryFiles', 'hex', 'binary']),
  choice('z', 'open archives', ['decompress', true, false]),
  choice('.', 'hidden files', ['hidden', true, false]),
  choice('@', 'all files', ['searchesAll', true, false]),
  RECURSE,
  FOLLOW,
  order('~', 'best'),
  order('#', 'size'),
  order('$', 'changed'),
  order('!', 'created'),
  REVERSE,
  ...Array.from('123456789', (key) => choice(key, `depth ${key}`, ['maxDepth', Number(key), undefined])),
];

function stepFuzziness({ fuzzy }: QuerySettings, step: number): Partial<QuerySettings> {
  const maxErrors = Math.min((fuzzy?.maxErrors ?? 0) + step, MAX_FUZZY_ERRORS);
  return { fuzzy: maxErrors > 0 ? { ...(fuzzy ?? fuzziness('').fuzzy), maxErrors } : undefined };
}

/** Changes the amount of context before or after, whichever is on; both if neither is. */
function stepContext(settings: QuerySettings, step: number): Partial<QuerySettings> {
  const { before = 0, after = 0 } = settings;
  const sides = (['before', 'after'] as const).filter((side) => settings[side] || before + after === 0);
  return contextOf(sides, Math.max(before, after) + step);
}

const STEPS: Readonly<Record<string, ((settings: QuerySettings) => Partial<QuerySettings>) | undefined>> = {
  ']': (settings) => stepFuzziness(settings, 1),
  '[': (settings) => stepFuzziness(settings, -1),
  '}': (settings) => stepContext(settings, 1),
  '{': (settings) => stepContext(settings, -1),
};

/** The settings after ALT and `key`; undefined if that key is not bound. */
export function toggled(settings: QuerySettings, key: string): QuerySettings | undefined {
  const toggle = TOGGLES.find((candidate) => candidate.key === key);
  const change = toggle ? toggle.change(settings, toggle.flag(settings) === undefined) : STEPS[key]?.(settings);
  return change && { ...settings, ...change };
}
