// Shows what a search makes of some files, by asking the library for every line.
import fs from 'node:fs';
import path from 'node:path';
import { createSearcher } from '../../dist/index.cjs';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree, ROOT } from '../support/run.js';

export const UNPACK = { decompress: true };
export const DOCUMENTS = { documents: true };
/** Stands for the text of a binary source. */
export const BINARY = '(binary)';

let searcher;

export function fixture(name) {
  return fs.readFileSync(path.join(ROOT, 'fixtures', name));
}

/** The text that the compressed fixtures hold: lines that repeat enough to pack, but not too well. */
export function sampleText(lines) {
  const fruit = ['pear', 'plum', 'fig', 'quince', 'café', 'orchard', 'press'];
  return Array.from(
    { length: lines },
    (_, n) => `${n} ${fruit[n % 7]} ${fruit[(n * n) % 5]} ${(n * n * 7919) % 1013}\n`,
  ).join('');
}

/** `texts` has each source that is not empty by its name, with an LF after every line. With `place`, lines start with theirs. */
async function read(options) {
  const [texts, warnings] = [{}, []];
  const onWarning = (warning) => warnings.push(`${warning.path}: ${warning.message}`);
  for await (const hit of (searcher ??= createSearcher()).search('', { jobs: 1, onWarning, ...options })) {
    const name = hit.member === undefined ? hit.path : `${hit.path}{${hit.member}}`;
    texts[name] = hit.binary
      ? BINARY
      : `${texts[name] ?? ''}${options.place && hit.place ? `${hit.place}|` : ''}${hit.text}\n`;
  }
  return { texts, warnings };
}

/** Writes the files to a new folder and reads each. */
export function readFiles(files, options = {}) {
  return read({ cwd: makeTree(files), paths: Object.keys(files), ...options });
}

/** Reads bytes from a stream that delivers them in pieces of the given size. */
export function readPieces(label, bytes, size, options = {}) {
  async function* pieces() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  return read({ input: pieces(), label, ...options });
}

/** Reads one document. Its `lines` each start with their place and a bar, if they have a place. */
export async function readPlacedLines(name, bytes) {
  const { texts, warnings } = await readFiles({ [name]: bytes }, { ...DOCUMENTS, place: true });
  return { lines: (texts[name] ?? '').split('\n').filter((line) => /[^\s|]\s*$/.test(line)), warnings };
}

/** Runs a command line, such as `ug -z x a`, among the files. */
export function command(line, files, options) {
  const [program, ...args] = words(line);
  return runInProcess(program, args, { files, ...options });
}
