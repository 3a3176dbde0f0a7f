// Matches tokens without backtracking. Each token maps the positions that the glob has reached in the text, in rising
// order, to the next such list.
import type { Token } from './parse.js';

type Positions = readonly number[];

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
