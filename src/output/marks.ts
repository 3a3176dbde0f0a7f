// Extra marks in the output for -Q, which parses it. `OutputSpec.marker` precedes each of our escape sequences, to tell
// them from those in a searched file. `MARKER NUMBER :` precedes the output for each line.
import type { Sink } from '../search/sink.js';
import type { Palette } from './palette.js';
import type { Writer } from './writer.js';

export function withLineMarks(sink: Sink, writer: Writer, marker: string): Sink {
  return {
    needsLineNumbers: true,
    contextLines: sink.contextLines,
    begin: (source) => sink.begin(source),
    line(line) {
      writer.text(`${marker}${line.number}:`);
      sink.line(line);
    },
    gap: () => sink.gap(),
    end: (summary) => sink.end(summary),
  };
}

/** Puts `MARKER <` before each selected match and `MARKER >` after it, with or without colours. */
export function withMatchMarks(palette: Palette, marker: string): Palette {
  const { on, off } = palette.selectedMatch;
  return { ...palette, selectedMatch: { on: `${marker}<${on}`, off: `${off}${marker}>` } };
}
