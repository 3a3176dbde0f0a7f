// What a regex means, written for plainness alone. The fast engines are held to this.
import { bytesOf } from '../../build/base/os-string.js';
import { decodeAt, encodedLength } from '../../build/base/utf8.js';
import { caseVariants } from '../../build/pattern/case-folding.js';
import { contains, property, fromRanges, union } from '../../build/pattern/char-set.js';

export function regexOf(trees, rules = {}) {
  return {
    branches: trees.map((tree) => (tree.kind ? { tree, negative: false } : tree)),
    preference: 'longest',
    unicode: true,
    wordChars: union(property('L'), fromRanges('0-9_')),
    emptyMatches: false,
    terminator: 10,
    crlf: true,
    spansLines: false,
    captures: false,
    groupNames: [undefined],
    ...rules,
  };
}

function decode(bytes, unicode) {
  const chars = [];
  const offsets = [0];
  for (let at = 0; at < bytes.length;) {
    chars.push(unicode ? decodeAt(bytes, at, bytes.length) : bytes[at]);
    at += unicode ? encodedLength(chars.at(-1)) : 1;
    offsets.push(at);
  }
  return { chars, offsets };
}

function holds(assertion, { chars, regex }, at) {
  const isWord = (index) => index in chars && contains(regex.wordChars, chars[index]);
  const isEnd = (index) => index === chars.length || chars[index] === regex.terminator;
  return {
    'line-start': () => at === 0 || chars[at - 1] === regex.terminator,
    'line-end': () => isEnd(at) || (regex.crlf && chars[at] === 13 && isEnd(at + 1)),
    'input-start': () => at === 0,
    'input-end': () => at === chars.length,
    'word-boundary': () => isWord(at - 1) !== isWord(at),
    'no-word-boundary': () => isWord(at - 1) === isWord(at),
    'word-start': () => !isWord(at - 1) && isWord(at),
    'word-end': () => isWord(at - 1) && !isWord(at),
    'no-word-before': () => !isWord(at - 1),
    'no-word-after': () => !isWord(at),
  }[assertion]();
}

/** Every place that `node` can lead to from any of `starts`. */
function endsOf(node, text, starts) {
  const { chars, regex } = text;
  const read = (places, test) => places.filter((at) => at < chars.length && test(chars[at])).map((at) => at + 1);
  switch (node.kind) {
    case 'empty':
      return starts;
    case 'literal':
      return Array.from(node.text, (unit) => unit.codePointAt(0))
        .map((char) => (node.caseless ? caseVariants(char, regex.unicode) : [char]))
        .reduce((places, variants) => read(places, (char) => variants.includes(char)), starts);
    case 'char':
      return read(starts, (char) => contains(node.set, char));
    case 'assertion':
      return starts.filter((at) => holds(node.assertion, text, at));
    case 'group':
      return endsOf(node.item, text, starts);
    case 'concat':
      return node.items.reduce((places, item) => endsOf(item, text, places), starts);
    case 'alternation':
      return [...new Set(node.items.flatMap((item) => endsOf(item, text, starts)))];
    case 'repeat': {
      let places = starts;
      for (let count = 0; count < node.min; count++) places = endsOf(node.item, text, places);
      const all = new Set(places);
      for (let count = node.min; count < node.max && places.length > 0; count++) {
        places = endsOf(node.item, text, places).filter((at) => !all.has(at));
        for (const at of places) all.add(at);
      }
      return [...all];
    }
  }
}

/** The leftmost-longest matches in a line, or in a whole input if the regex spans lines, as pairs of offsets. */
export function naiveMatches(regex, subject) {
  const { chars, offsets } = decode(typeof subject === 'string' ? bytesOf(subject) : subject, regex.unicode);
  const longest = (negative, start) =>
    Math.max(
      ...regex.branches
        .filter((branch) => branch.negative === negative)
        .flatMap(({ tree }) => endsOf(tree, { chars, regex }, [start])),
    );
  const matches = [];
  for (let start = 0, lastEnd = -1; start <= chars.length;) {
    const end = longest(false, start);
    const negativeEnd = longest(true, start);
    if (negativeEnd > start && negativeEnd >= end) start = negativeEnd;
    else if (end > start || (end === start && regex.emptyMatches && start !== lastEnd)) {
      matches.push([offsets[start], offsets[end]]);
      start = lastEnd = end;
    } else start++;
  }
  return matches;
}
