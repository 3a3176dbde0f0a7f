import { type PrintContext, newlineOf } from '../context.js';
import { baseName, memberName, nameOf, printable } from '../names.js';
import { join, highlighted } from '../palette.js';
import type { EntryWriter } from '../summary-sink.js';

/** Prints the rows of -c, -l and -L. Under --tree the frame draws the directories, so a row has only the base name. */
export function textEntryWriter({ spec, palette, hyperlinks, writer }: PrintContext): EntryWriter {
  const isCount = spec.report === 'count';
  const newline = join(newlineOf(spec));
  const separator = isCount ? highlighted(palette.separator, spec.separator ?? ':') : newline;
  const afterName = spec.nullAfterName ? join('\0') : separator;
  return (source, count) => {
    if (!isCount || spec.withFilename || source.members.length > 0) {
      const text = spec.tree ? baseName(source.path) + memberName(source) : nameOf(source, spec);
      const name = highlighted(palette.fileName, printable(text, spec));
      writer.bytes(hyperlinks?.around(source.path, name) ?? name);
      writer.bytes(afterName);
    }
    if (!isCount) return;
    writer.number(count);
    writer.bytes(newline);
  };
}
