// What a search reports, worked out over a whole input with no window, prefilter or automaton.
import { naiveMatches } from './naive-matcher.js';
import { SELECT_ALL } from './search.js';

function linesOf(bytes, terminator) {
  const lines = [];
  for (let offset = 0; offset < bytes.length; offset = lines.at(-1).end + 1) {
    const end = bytes.indexOf(terminator, offset);
    lines.push({ number: lines.length + 1, offset, end: end < 0 ? bytes.length : end });
  }
  return lines;
}

function withMatches(regex, bytes, lines) {
  const inLine = ({ offset, end }) =>
    naiveMatches(regex, bytes.subarray(offset, end)).map((span) => span.map((at) => at + offset));
  const spans = regex.spansLines ? naiveMatches(regex, bytes) : undefined;
  return lines.map((line) => ({
    ...line,
    continuedTo: spans?.findLast(([start, end]) => start < line.offset && end >= line.offset)?.[1] ?? -1,
    matches: spans?.filter(([start]) => start >= line.offset && start <= line.end) ?? inLine(line),
  }));
}

/** Marks the selected lines, cuts their matches to the limit, and returns the count. */
function select(lines, { invert, unit, minCount, maxCount }) {
  let count = 0;
  let reach = -1;
  for (const line of lines) {
    const isTouched = line.matches.length > 0 || line.continuedTo >= 0;
    line.selected = invert ? !isTouched && count < maxCount : isTouched && (count < maxCount || reach >= line.offset);
    if (invert) count += Number(line.selected);
    else {
      if (count >= maxCount || unit === 'matches') line.matches = line.matches.slice(0, maxCount - count);
      count += unit === 'matches' ? line.matches.length : Math.min(1, line.matches.length);
      if (!line.selected) line.continuedTo = -1;
      reach = line.matches.at(-1)?.[1] ?? reach;
    }
    if (count < minCount) Object.assign(line, { selected: false }, invert ? {} : { matches: [], continuedTo: -1 });
  }
  return count;
}

export function naiveSearch(regex, bytes, options = {}) {
  const spec = { ...SELECT_ALL, ...options };
  const inRange = linesOf(bytes, regex.terminator).slice(spec.firstLine - 1, spec.lastLine);
  const lines = withMatches(regex, bytes, inRange);
  const count = select(lines, spec);
  if (count < spec.minCount) return { events: [], count: 0 };
  const shown = lines.filter((_, index) =>
    lines.slice(Math.max(0, index - spec.after), index + spec.before + 1).some((line) => line.selected),
  );
  const events = shown.flatMap((line, index) => (shown[index - 1]?.number < line.number - 1 ? ['--', line] : [line]));
  return { events, count };
}
