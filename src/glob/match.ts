// Matches tokens without backtracking. Each token maps the positions that the glob has reached in the text, in rising
// order, to the next such list. A glob that is too simple to backtrack much can become a regex instead.
import type { Token } from './parse.js';

type Positions = readonly number[];

/** A regex's time multiplies with each wildcard or group. */
const MAX_REGEX_CHOICES = 3;
const MAX_REGEX_LENGTH = 1000;
const WILDCARD_SOURCES = { star: '[^/]*', folders: '(?:[^]*/)?', rest: '[^]*' };

/** A regex for the whole text, which is faster than code that is not optimised yet. Undefined if it might be slow. */
export function regexOf(tokens: readonly Token[], caseless = false): RegExp | undefined {
  let choices = 0;
  const sourceOf = (token: Token): string => {
    if (token.kind === 'text') return escapeForRegex(token.text);
    if (token.kind === 'class') return token.members.source;
    choices += token.kind === 'group' && token.operator !== '@' ? Infinity : 1;
    if (token.kind !== 'group') return WILDCARD_SOURCES[token.kind];
    return `(?:${token.branches.map((branch) => branch.map(sourceOf).join('')).join('|')})`;
  };
  const source = tokens.map(sourceOf).join('');
  const isQuick = choices <= MAX_REGEX_CHOICES && source.length <= MAX_REGEX_LENGTH;
  return isQuick ? new RegExp(`^${source}$`, caseless ? 'isu' : 'su') : undefined;
}

export function escapeForRegex(text: string): string {
  return text.replace(/[$(-+.?[-^{-}]/g, '\\$&');
}

export function advance(tokens: readonly Token[], text: string, starts: Positions): Positions {
  let positions = starts;
  for (let at = 0; at < tokens.length && positions.length > 0; at++) positions = step(tokens[at], text, positions);
  return positions;
}

function step(token: Token, text: string, starts: Positions): Positions {
  if (token.kind === 'group') return stepOverGroup(token, text, starts);
  const ends: number[] = [];
  if (token.kind === 'text') {
    for (const at of starts) if (text.startsWith(token.text, at)) ends.push(at + token.text.length);
  } else if (token.kind === 'class') {
    for (const at of starts) {
      token.members.lastIndex = at;
      // Both halves of a surrogate pair lead to the same end.
      if (token.members.test(text) && token.members.lastIndex !== ends.at(-1)) ends.push(token.members.lastIndex);
    }
  } else {
    for (let at = starts[0], next = 0; at <= text.length; at++) {
      const followsSlash = text[at - 1] === '/';
      const isStart = at === starts[next];
      if (isStart) next++;
      const continues = token.kind === 'star' ? !followsSlash && ends[ends.length - 1] === at - 1 : followsSlash;
      if (isStart || continues || token.kind === 'rest') ends.push(at);
    }
  }
  return ends;
}

function stepOverGroup({ operator, branches }: Token & { kind: 'group' }, text: string, starts: Positions): Positions {
  const once = (from: Positions): Set<number> => new Set(branches.flatMap((branch) => advance(branch, text, from)));
  const unmatchedEnds = (start: number): Positions => {
    const matched = once([start]);
    return step({ kind: 'star' }, text, [start]).filter((end) => !matched.has(end));
  };
  const ends = operator === '!' ? new Set(starts.flatMap(unmatchedEnds)) : once(starts);
  // The loop also visits the positions that it adds.
  if ('*+'.includes(operator)) for (const end of ends) for (const next of once([end])) ends.add(next);
  if ('*?'.includes(operator)) for (const start of starts) ends.add(start);
  return [...ends].sort((a, b) => a - b);
}
