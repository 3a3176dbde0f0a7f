// The literal prefilter, which skips text that lacks the strings that every match must hold. required.ts extracts these
// needles from the tree, needle.ts estimates how common they are, and scanners.ts writes the tables with which the
// kernel searches for them.
import { isContinuation, LF } from '../../base/utf8.js';
import * as layout from '../../kernel/assembly/layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import { type Assertion, type Branch, concat, type Node, type Regex } from '../../pattern/tree.js';
import type { LineFilter } from '../automaton/line-finder.js';
import type { RequiredLiterals, CodesOf } from '../matcher.js';
import { chanceOf, chanceOfAny, mayHoldByte, type Needle, needsNonAscii, plainNeedle } from './needle.js';
import { type MaxSize, requiredLiterals } from './required.js';
import { areFasterSeparately, FEW_NEEDLES, writeScanner } from './scanners.js';

/** An inexact needle with a higher chance than this is in nearly every line, and so is useless. */
const TOO_COMMON = 0.05;
/** Above this chance, checking the lines that hold the needles takes longer than scanning for them. */
const RARE = 0.005;
/** A hash can be no wider than its shortest needle, so needles below this length get a scanner of their own. */
const SHORT_NEEDLE = 5;
const RARE_NEEDLE = plainNeedle('\x01\x02\x03', false);
const BEYOND_ASCII = /[\x80-\xff]/;

/** Skips the text that holds none of the required literals. */
export interface Prefilter extends RequiredLiterals {
  /** Set when the regex matches its one needle and nothing else. `findNeedle` then returns where a match starts. */
  readonly matchLength: number | undefined;
  readonly lines: LineFilter;
  /** The address of the first scanner. */
  readonly scanner: number;
  /** How far before a hit a match may start. */
  readonly reach: MaxSize;
  /** A character boundary before which no match starts, given what `findNeedle` returned. */
  earliestStart(from: number, needle: number): number;
}

/** Undefined if the regex has no literals that are worth looking for. */
export function createPrefilter(kernel: Kernel, regex: Regex): Prefilter | undefined {
  const words = withoutWordTests(regex);
  const needsWholeWord = words !== undefined;
  const required = requiredLiterals(words ?? regex);
  if (required === undefined || required.needles.length === 0) return undefined;
  const needles = distinct(required.needles);
  const areFew = needles.length <= FEW_NEEDLES;
  const provesMatch = (needle: Needle): boolean => needle.exact && !needsWholeWord;
  if (areFew && needles.some((needle) => !provesMatch(needle) && isTooCommon(needle))) return undefined;
  const scanner = writeScanners(kernel, needles, required.omitted);
  if (scanner === undefined) return undefined;
  // Windows-1252 has accented letters, but not the rare cases.
  const isAscii = regex.marks === undefined && needles.every((needle) => !BEYOND_ASCII.test(needle.bytes));
  const isWhole = required.needles.length === 1 && provesMatch(needles[0]) && required.omitted.length === 0;
  const { reach } = required;
  const chance = areFew ? chanceOfAny(needles) : 1;
  return {
    chance,
    areFastToFind: chance < RARE,
    areAscii: isAscii,
    mayHoldLineFeed: !areFew || needles.some((needle) => mayHoldByte(needle, LF)),
    matchLength: isWhole ? needles[0].bytes.length : undefined,
    scanner,
    reach,
    lines: { scanner, reach: reach.bytes, needsWholeWord },
    findNeedle: (from, to) => kernel.loops.findNeedle(scanner, from, to),
    scannerFor: (codesOf) => encodedScanner(kernel, regex, codesOf),
    earliestStart: (from, needle) => earliestStart(kernel, reach, regex.terminator, from, needle),
  };
}

function encodedScanner(kernel: Kernel, regex: Regex, codesOf: CodesOf): number | undefined {
  const needles = regex.unicode ? requiredLiterals(regex, codesOf)?.needles : undefined;
  // If the encoding lacks a character of each literal, nothing can match, so any rare needle will do.
  return needles && writeScanners(kernel, needles.length > 0 ? distinct(needles) : [RARE_NEEDLE], []);
}

function earliestStart(kernel: Kernel, reach: MaxSize, terminator: number, from: number, needle: number): number {
  const { bytes, loops } = kernel;
  let earliest = Math.max(from, needle - reach.bytes);
  while (earliest > from && isContinuation(bytes[earliest])) earliest--;
  if (reach.terminators === Infinity) return earliest;
  let start = loops.afterLastByte(earliest, needle, terminator);
  for (let lines = 0; lines < reach.terminators && start > earliest; lines++) {
    start = loops.afterLastByte(earliest, start - 1, terminator);
  }
  return start;
}

/** If each branch stands between the tests of -w, the regex without them. The kernel makes those tests faster than a DFA. */
function withoutWordTests(regex: Regex): Regex | undefined {
  const isTest = (node: Node | undefined, test: Assertion): boolean =>
    node?.kind === 'assertion' && node.assertion === test;
  const branches: Branch[] = [];
  for (const { tree, negative } of regex.branches) {
    const items = tree.kind === 'concat' ? tree.items : [];
    if (!isTest(items[0], 'no-word-before') || !isTest(items.at(-1), 'no-word-after')) return undefined;
    branches.push({ tree: concat(items.slice(1, -1)), negative });
  }
  return { ...regex, branches };
}

function isTooCommon(needle: Needle): boolean {
  return needle.bytes.length < 16 && chanceOf(needle) > TOO_COMMON;
}

/** Returns the address of the first of a list of scanners, or undefined if they would not be quick. */
function writeScanners(kernel: Kernel, needles: readonly Needle[], omitted: readonly Needle[]): number | undefined {
  const [usual, beyondAscii] = splitAtAscii(needles);
  const groups = groupsOf(usual);
  const skippingAscii = [beyondAscii, omitted].flatMap((list) => (list.length > 0 ? groupsOf(list) : []));
  let first = 0;
  for (const group of [...groups, ...skippingAscii].reverse()) {
    const scanner = writeScanner(kernel, group);
    if (scanner === undefined) return undefined;
    kernel.write(scanner + layout.SCANNER_NEXT, first);
    kernel.write(scanner + layout.SCANNER_SKIPS_ASCII, Number(!groups.includes(group)));
    first = scanner;
  }
  return first;
}

/** Sets the needles that no ASCII text holds apart, as for `r[eé]sum[eé]`, if that leaves the others a faster scanner. */
function splitAtAscii(needles: readonly Needle[]): [usual: readonly Needle[], beyondAscii: readonly Needle[]] {
  const usual = needles.filter((needle) => !needsNonAscii(needle));
  const pays = usual.length === 1 && !areFasterSeparately(needles);
  return pays ? [usual, needles.filter(needsNonAscii)] : [needles, []];
}

/**
 * Splits the needles among scanners. The most common come first, because a later scanner reads only up to the earlier
 * one's hit.
 */
function groupsOf(needles: readonly Needle[]): (readonly Needle[])[] {
  if (areFasterSeparately(needles)) {
    return needles.toSorted((first, second) => chanceOf(second) - chanceOf(first)).map((needle) => [needle]);
  }
  if (needles.length <= FEW_NEEDLES) return [needles];
  const isShort = (needle: Needle): boolean => needle.bytes.length < SHORT_NEEDLE;
  return [needles.filter(isShort), needles.filter((needle) => !isShort(needle))].filter((group) => group.length > 0);
}

function distinct(needles: readonly Needle[]): Needle[] {
  const byKey = new Map(needles.map((needle) => [`${Number(needle.exact)}${needle.bytes}${needle.mask}`, needle]));
  return [...byKey.values()];
}
