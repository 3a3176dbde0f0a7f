import { readFiles } from './support.js';

/** Reads one document. Its `lines` each start with their place and a bar, if they have a place. */
export async function readPlacedLines(name, bytes) {
  const { sources, warnings } = await readFiles({ [name]: bytes }, { documents: true, showsPlaces: true });
  const lines = sources.flatMap(({ bytes: text, places }) =>
    text
      .toString()
      .split('\n')
      .flatMap((line, index) => (line.trim() ? [places?.placeOf(index + 1), line].filter(Boolean).join('|') : [])),
  );
  return { lines, warnings };
}
