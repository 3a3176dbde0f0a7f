// Matches ripgrep's globs without backtracking. Each token maps the positions that the glob has reached in the text,
// in rising order, to the next such list.
import type { Token } from './glob-syntax.js';

/** `text` has one character for each byte. */
export function matchesGlob(tokens: readonly Token[], text: string): boolean {
  return advance(tokens, text, [0]).at(-1) === text.length;
}

function advance(tokens: readonly Token[], text: string, starts: readonly number[]): readonly number[] {
  let positions = starts;
  for (let at = 0; at < tokens.length && positions.length > 0; at++) positions = step(tokens[at], text, positions);
  return positions;
}

function step(token: Token, text: string, starts: readonly number[]): number[] {
  const ends: number[] = [];
  if (token.kind === 'text') {
    for (const at of starts) if (text.startsWith(token.text, at)) ends.push(at + token.text.length);
  } else if (token.kind === 'class') {
    for (const at of starts) if (token.members.test(text.charAt(at))) ends.push(at + 1);
  } else if (token.kind === 'choice') {
    return [...new Set(token.branches.flatMap((branch) => advance(branch, text, starts)))].sort((a, b) => a - b);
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

/** One list of tokens for each branch of the last braces. Those usually hold the text by which names are told apart. */
export function splitAtLastChoice(tokens: readonly Token[]): (readonly Token[])[] {
  const at = tokens.findLastIndex((token) => token.kind === 'choice');
  const choice = tokens[at] as Token | undefined;
  return choice?.kind === 'choice' ? choice.branches.map((branch) => tokens.toSpliced(at, 1, ...branch)) : [tokens];
}

/** The literal texts before, between and after the wildcards, which the last name of every match holds. */
export function nameLiteralsOf(tokens: readonly Token[]): string[] {
  let texts = [''];
  for (const token of tokens) {
    if (token.kind === 'text') {
      if (token.text === '/') texts = [''];
      else texts[texts.length - 1] += token.text;
    } else if (token.kind === 'star' || (token.kind === 'class' && !token.members.test('/'))) {
      texts.push('');
    } else if (token.kind !== 'folders' || texts.length > 1 || texts[0] !== '') {
      // The name may start anywhere in this token.
      texts = ['', ''];
    }
  }
  return texts;
}

/** Whether the glob is `name`, `start*` or `*end` at any depth, so that every name with its literals matches. */
export function isPlain(tokens: readonly Token[]): boolean {
  const shape = tokens.map((token) => (token.kind === 'text' && token.text === '/' ? 'slash' : token.kind)).join(' ');
  return /^folders (star text|text|text star)$/.test(shape);
}
