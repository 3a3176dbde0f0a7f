// One description of what a search needs, from which every fast path decides whether it is allowed: skipping files
// without a match, splitting a file among threads, printing lines without locating their matches, decoding only
// the lines that may match, and the index.
//
// The tables have a row for each field of the specs. A new field does not compile until its row says what it needs.
import { hasMagic, type InputSpec } from '../input/spec.js';
import type { PatternSpec } from '../pattern/spec.js';
import type { SelectSpec } from '../search/spec.js';
import type { OutputSpec, Style } from './spec.js';

export type Need =
  /** Lines are printed or counted even in a source that has no match. */
  | 'unmatchedLines'
  /** A source without a match is listed, so its name must be known. */
  | 'unmatchedSources'
  /** The sink must see every source's bytes, though it may print nothing for them. */
  | 'everySource'
  /** The output for a line depends on distant lines, so one thread must search the whole source. */
  | 'wholeSource'
  /** The output depends on the text of lines that are neither selected nor context, as an offset does. */
  | 'wholeText'
  /** A source is not read to its end, even if it has no match. */
  | 'earlyEnd'
  /** The output depends on which lines are neighbours. */
  | 'context'
  /** The position of each match within its line. */
  | 'matchPositions'
  /** The text that is searched differs from the text that default options give for the file. */
  | 'convertedText'
  /** A file's first bytes decide whether it is searched. */
  | 'magic'
  /** A match need not hold the pattern's literals. */
  | 'approximateMatches';

export type Needs = ReadonlySet<Need>;

interface Printing {
  readonly select: SelectSpec;
  readonly output: OutputSpec;
}

interface Search extends Printing {
  readonly pattern: PatternSpec;
  readonly input: InputSpec;
}

/** For each field, the needs that it can cause, each with the test of whether it does. */
type Table<Spec, Context> = {
  readonly [Field in keyof Required<Spec>]: Partial<Record<Need, (value: Spec[Field], context: Context) => boolean>>;
};

const NONE = {};
/** They show none unless -b asks. */
const STYLES_WITHOUT_OFFSETS: readonly Style['kind'][] = ['text', 'json', 'xml', 'csv'];
const isOn = (value: boolean | undefined): boolean => value === true;
const isGiven = (value: unknown): boolean => value !== undefined;
const printsLines = ({ output }: Printing): boolean => output.report === 'lines';
const showsMatchPosition = (value: boolean, { output }: Printing): boolean =>
  value && output.behavior.positionIsOfMatch;
const printsHex = (mode: OutputSpec['binaryFiles'], printing: Printing): boolean =>
  (mode === 'hex' || mode === 'with-hex') && printsLines(printing);

const SELECT: Table<SelectSpec, Printing> = {
  invert: { unmatchedLines: isOn },
  before: { context: (lines) => lines > 0, unmatchedLines: (lines) => lines === Infinity },
  after: { context: (lines) => lines > 0, wholeText: (lines) => lines === Infinity },
  unit: NONE,
  minCount: {
    wholeSource: (count) => count > 1,
    unmatchedSources: (count, { output }) => count === 0 && output.report === 'count',
  },
  maxCount: { wholeSource: (count) => count < Infinity, earlyEnd: (count) => count === 0 },
  stopsAtMaxCount: NONE,
  selectsInTrailingContext: NONE,
  stopsAtNonmatch: { wholeSource: isOn },
  terminatorEndsMatch: NONE,
  splitsAdjoiningContext: NONE,
  resumesAfterLastLine: NONE,
  resumesAfterFirstLine: NONE,
  hasLineAfterEnd: { wholeSource: isOn },
  firstLine: { wholeSource: (line) => line > 1 },
  lastLine: { wholeSource: (line) => line < Infinity, earlyEnd: (line) => line < Infinity },
  bestOnly: { wholeSource: isOn },
};

const OUTPUT: Table<OutputSpec, Printing> = {
  behavior: NONE,
  report: { unmatchedSources: (report) => report === 'files-without-match' },
  // Whether a format needs the whole source depends on its fields, so each says that itself, as `joinsParts`.
  style: {
    wholeSource: (style) => style.kind === 'ripgrep' && style.stats !== undefined,
    wholeText: ({ kind }, printing) =>
      !STYLES_WITHOUT_OFFSETS.includes(kind) && (kind !== 'records' || printsLines(printing)),
    // --stats counts a binary file's bytes only up to its NUL.
    everySource: (style) => style.kind === 'ripgrep' && style.stats === 'text',
  },
  // A row of a hex dump may hold bytes of two lines.
  binaryFiles: { wholeText: printsHex, wholeSource: printsHex },
  hexdump: NONE,
  withFilename: NONE,
  place: { wholeText: isOn },
  functions: { wholeSource: isGiven, wholeText: isGiven },
  lineNumber: NONE,
  columnNumber: { matchPositions: showsMatchPosition },
  byteOffset: { matchPositions: showsMatchPosition, wholeText: isOn },
  onlyMatching: { matchPositions: isOn },
  onlyLineNumber: { matchPositions: isOn },
  ungroup: { matchPositions: isOn },
  columnContext: NONE,
  // A replacement that counts the matches needs the whole source, and says so by `joinsParts`.
  replace: { matchPositions: isGiven, wholeText: isGiven },
  rows: { everySource: isGiven },
  wholeMatches: { matchPositions: isOn },
  heading: NONE,
  breaks: NONE,
  tree: NONE,
  initialTab: NONE,
  nullAfterName: NONE,
  terminator: NONE,
  separator: NONE,
  contextSeparator: NONE,
  // GNU grep marks gaps even with no lines of context.
  groupSeparator: { context: isGiven },
  tabs: NONE,
  // A long line is cut around its match.
  width: { matchPositions: (columns) => columns > 0 },
  colors: { matchPositions: isGiven },
  tag: { matchPositions: isGiven },
  hyperlink: NONE,
  pathSeparator: NONE,
  directory: NONE,
  toTerminal: NONE,
  marker: { matchPositions: isGiven },
};

const INPUT: Table<InputSpec, Search> = {
  cwd: NONE,
  label: NONE,
  detection: NONE,
  encoding: { convertedText: isGiven },
  // A file that the default rule takes for binary may get a guessed encoding under another.
  binaryRule: { convertedText: (rule, { input }) => rule !== 'content' && input.detection === 'guess' },
  nulDetection: { wholeText: isGiven },
  preprocessor: { convertedText: isGiven },
  needsSize: { wholeSource: isOn },
  magic: { magic: (_, { input }) => hasMagic(input) },
  // An index records the depth that it was made with, and compares that itself.
  archiveDepth: NONE,
  namedArchiveDepth: NONE,
  skipsBinary: NONE,
  decompress: { convertedText: isGiven },
  filters: { convertedText: (filters) => filters.length > 0 },
  magicLabels: NONE,
  documents: { convertedText: isOn },
  skipsMissingFiles: NONE,
  readsGitObjects: NONE,
};

// Properties that are known only after compiling, such as whether a match spans lines, are in the `CompiledPattern`.
const PATTERN: Table<PatternSpec, Search> = {
  clauses: NONE,
  boolean: NONE,
  scope: NONE,
  behavior: NONE,
  caseMode: NONE,
  extent: NONE,
  unicode: NONE,
  emptyMatches: NONE,
  dotAll: NONE,
  freeSpace: NONE,
  multiline: NONE,
  terminator: NONE,
  newline: NONE,
  crlf: NONE,
  bansNul: NONE,
  normalize: NONE,
  ignoreAccents: NONE,
  // A source in another language is counted, whether or not it has a match.
  within: { wholeSource: isGiven, wholeText: isGiven, unmatchedSources: isGiven },
  captures: NONE,
  fuzzy: { approximateMatches: isGiven },
};

/** Several fast paths ask about the same plan while a search starts. */
const knownNeeds = new WeakMap<Search, Needs>();

export function needsOf(search: Search): Needs {
  let needs = knownNeeds.get(search);
  if (needs === undefined) {
    const ofReading = [...lookUp(INPUT, search.input, search), ...lookUp(PATTERN, search.pattern, search)];
    needs = new Set([...printingNeedsOf(search), ...ofReading]);
    knownNeeds.set(search, needs);
  }
  return needs;
}

/** The needs that follow from which lines are reported and how, for code that knows nothing else of the search. */
export function printingNeedsOf(printing: Printing): Needs {
  return new Set([...lookUp(SELECT, printing.select, printing), ...lookUp(OUTPUT, printing.output, printing)]);
}

function lookUp<Spec, Context>(table: Table<Spec, Context>, spec: Spec, context: Context): Need[] {
  const needs: Need[] = [];
  for (const field of Object.keys(table) as (keyof Spec)[]) {
    const row = table[field];
    if (row === NONE) continue;
    for (const need of Object.keys(row) as Need[]) if (row[need]?.(spec[field], context)) needs.push(need);
  }
  return needs;
}
