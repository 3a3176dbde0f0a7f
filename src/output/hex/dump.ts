// Hex dumps: -X, -W and --hexdump. `HexLines` decides which bytes are shown, `HexRows` lays them out, and under -W
// `MixedLines` sends each line either there or to the ordinary text style.
import type { PrintOptions } from '../context.js';
import type { DumpMaker } from '../text/sink.js';
import { HexLines } from './hex-lines.js';
import { MixedLines } from './mixed-lines.js';
import { type HexOptions, parseHexdump } from './options.js';

export function hexDumps({ spec, select }: PrintOptions): DumpMaker {
  const parsed = parseHexdump(spec.hexdump);
  // Rows are counted from a match, so lines that are shown without one are shown whole.
  const showsWholeLines = select.invert || select.before + select.after > 0;
  const options: HexOptions = showsWholeLines ? { ...parsed, before: 'line', after: 'line' } : parsed;
  return (context, header, interpreter, printText) => {
    const hex = new HexLines(context, header, interpreter, options);
    return spec.binaryFiles === 'hex' ? hex : new MixedLines(context, hex, printText);
  };
}
