// Runs a searcher in this process, and writes down what its sink hears.
import { Kernel } from '../../build/kernel/kernel.js';
import { createRegexMatcher } from '../../build/match/regex-matcher.js';
import { Searcher } from '../../build/search/searcher.js';

export const SELECT_ALL = {
  invert: false,
  before: 0,
  after: 0,
  unit: 'lines',
  minCount: 0,
  maxCount: Infinity,
  firstLine: 1,
  lastLine: Infinity,
  bestOnly: false,
};

/** A sink and its outputHold. Events are `--` for a gap and objects for lines, with positions as offsets. */
class Recorder {
  needsLineNumbers = true;
  events = [];

  constructor(demand) {
    this.demand = demand;
  }

  begin() {
    this.events = [];
    return this.demand;
  }

  line(line) {
    const { number, offset, selected, continuedTo } = line;
    const shift = offset - line.start;
    const matches = [];
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      matches.push([match.start + shift, match.end + shift]);
    }
    const end = line.end + shift;
    this.events.push({
      number,
      offset,
      end,
      selected,
      continuedTo: continuedTo < 0 ? -1 : continuedTo + shift,
      matches,
    });
  }

  gap() {
    this.events.push('--');
  }

  end() {}
  hold() {}
  release() {}
  discard() {}
}

export async function compileRegex(regex, kernel) {
  return { matcher: await createRegexMatcher(regex, kernel), terminator: regex.terminator, unicode: regex.unicode };
}

/** Returns a function that searches bytes, cut into chunks of a given size. `compile` is given the kernel. */
export async function createSearch(compile, select = {}, demand = 'lines') {
  const kernel = new Kernel();
  const recorder = new Recorder(demand);
  const searcher = new Searcher(kernel, await compile(kernel), { ...SELECT_ALL, ...select }, recorder, recorder);
  return searchWith(searcher, recorder);
}

function searchWith(searcher, recorder) {
  return (bytes, chunkSize = bytes.length) => {
    searcher.begin({ path: 'input', members: [], binary: false });
    for (let at = 0; at < bytes.length && searcher.push(bytes.subarray(at, at + chunkSize)); at += chunkSize);
    searcher.end();
    return { events: recorder.events, count: searcher.summary.count };
  };
}

/** As `createSearch`, with a sink that takes lists of matches. The result is all matches, as pairs of offsets. */
export async function createSpanSearch(compile) {
  const kernel = new Kernel();
  const recorder = new Recorder('lines');
  recorder.spans = {
    groups: 0,
    print(batch) {
      const { spans, length, text } = batch;
      const matches = Array.from({ length }, (_, at) => [spans.start(at) + text.shift, spans.end(at) + text.shift]);
      recorder.events.push({ matches });
      Object.assign(batch, { taken: length, stop: batch.to });
    },
  };
  const search = searchWith(new Searcher(kernel, await compile(kernel), SELECT_ALL, recorder, recorder), recorder);
  return (bytes, chunkSize) => search(bytes, chunkSize).events.flatMap((line) => line.matches ?? []);
}
