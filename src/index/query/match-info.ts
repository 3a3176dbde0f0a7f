// What is known of the texts that a piece of a pattern matches. A text here has one character for each byte. A small
// ASCII letter in it stands for either case, and a capital only for itself.
import { MAX_SHORT_GRAM_LENGTH } from '../format/grams.js';
import { allOf, ALWAYS, anyOf, anyText, type GramQuery } from './gram-query.js';

export interface MatchInfo {
  /** Each match is one of `starts`, which then equals `ends`. `query` does not ask for their grams yet. */
  readonly isExact: boolean;
  /** Each match starts with one of these, and ends with one of those. */
  readonly starts: readonly string[];
  readonly ends: readonly string[];
  readonly query: GramQuery;
}

const MAX_TEXTS = 16;
const MAX_TEXT_LENGTH = 256;
/** How much of a text's start and end is kept, for the short grams that span two neighbouring pieces. */
const EDGE = MAX_SHORT_GRAM_LENGTH - 1;

export const UNKNOWN: MatchInfo = { isExact: false, starts: [''], ends: [''], query: ALWAYS };
export const EMPTY_TEXT: MatchInfo = { ...UNKNOWN, isExact: true };

export function exactly(texts: readonly string[], query = ALWAYS): MatchInfo {
  const distinct = [...new Set(texts)];
  const info = { isExact: true, starts: distinct, ends: distinct, query };
  return distinct.length > MAX_TEXTS || distinct.some((text) => text.length > MAX_TEXT_LENGTH)
    ? withoutExactTexts(info)
    : info;
}

/** Moves whole texts into the query, and keeps only their edges. */
export function withoutExactTexts(info: MatchInfo): MatchInfo {
  const { isExact, starts, ends, query } = info;
  return isExact ? inexactly(starts, ends, allOf([query, anyText(starts)])) : info;
}

export function choiceOf(choices: readonly MatchInfo[]): MatchInfo {
  const isExact = choices.every((choice) => choice.isExact);
  const infos = isExact ? choices : choices.map(withoutExactTexts);
  const [starts, ends] = [infos.flatMap((info) => info.starts), infos.flatMap((info) => info.ends)];
  const query = anyOf(infos.map((info) => info.query));
  return isExact ? exactly(starts, query) : inexactly(starts, ends, query);
}

export function sequenceOf(items: readonly MatchInfo[]): MatchInfo {
  // Exact neighbours are joined first: a long text asks for its grams once, where a chain of edges would repeat them.
  const runs: MatchInfo[] = [EMPTY_TEXT];
  for (const item of items) {
    const last = runs[runs.length - 1];
    const joins = last.isExact && item.isExact && last.ends.length * item.starts.length <= MAX_TEXTS;
    if (joins) runs[runs.length - 1] = exactly(product(last.ends, item.starts), allOf([last.query, item.query]));
    else runs.push(item);
  }
  return runs.reduce(followedBy);
}

function followedBy(first: MatchInfo, second: MatchInfo): MatchInfo {
  const [left, right] = [withoutExactTexts(first), withoutExactTexts(second)];
  const joints = product(left.ends, right.starts);
  return inexactly(
    first.isExact ? product(first.starts, right.starts) : left.starts,
    second.isExact ? product(left.ends, second.ends) : right.ends,
    allOf([left.query, right.query, joints.length > MAX_TEXTS ? ALWAYS : anyText(joints)]),
  );
}

function inexactly(starts: readonly string[], ends: readonly string[], query: GramQuery): MatchInfo {
  return {
    isExact: false,
    starts: edgesOf(starts, (text, length) => text.slice(0, length)),
    ends: edgesOf(ends, (text, length) => text.slice(Math.max(0, text.length - length))),
    query,
  };
}

/** The longest edges of which there are few. */
function edgesOf(texts: readonly string[], cut: (text: string, length: number) => string): string[] {
  for (let length = EDGE; ; length--) {
    const edges = new Set(texts.map((text) => cut(text, length)));
    if (edges.size <= MAX_TEXTS) return [...edges];
  }
}

function product(firsts: readonly string[], seconds: readonly string[]): string[] {
  return firsts.flatMap((first) => seconds.map((second) => first + second));
}
