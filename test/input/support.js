// Drives a real reader and records what it delivers, with no search behind it.
import fs from 'node:fs';
import path from 'node:path';
import { displayName } from '../../build/input/receiver.js';
import { createReader } from '../../build/input/reader.js';
import { STANDARD_INPUT_FILE } from '../../build/input/spec.js';
import { Kernel } from '../../build/kernel/kernel.js';
import { makeTree, ROOT } from '../support/run.js';

const DEFAULTS = {
  label: '(standard input)',
  detection: 'guess',
  binaryRule: 'content',
  magic: { include: [], exclude: [] },
  archiveDepth: 0,
  filters: [],
  magicLabels: [],
  documents: false,
};
const ROOM_BYTES = 2 << 20;
let [shared, uses] = [undefined, 0];

/** A kernel is slow to make, but frees nothing, so each serves only so many readers. */
function someKernel() {
  if (uses++ % 200 === 0) shared = new Kernel();
  return shared;
}

export function fixture(name) {
  return fs.readFileSync(path.join(ROOT, 'fixtures', name));
}

export function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** A receiver that keeps everything, and has had enough of a source after `enough` bytes. */
class Recorder {
  sources = [];
  #open;
  #enough;
  #kernel;
  #room;

  constructor(kernel, enough) {
    this.#kernel = kernel;
    this.#room = kernel.allocate(ROOM_BYTES);
    this.#enough = enough;
  }

  begin(source) {
    if (this.#open) throw new Error('a source was begun inside another');
    this.#open = { ...source, name: displayName(source), chunks: [], length: 0 };
    return true;
  }

  reserve(size) {
    if (size > ROOM_BYTES) throw new Error('too much room was asked for');
    return this.#room;
  }

  commit(length) {
    return this.push(this.#kernel.bytes.subarray(this.#room, this.#room + length));
  }

  push(bytes) {
    this.#open.chunks.push(Buffer.from(bytes));
    return (this.#open.length += bytes.length) < this.#enough;
  }

  end() {
    this.sources.push({ ...this.#open, bytes: Buffer.concat(this.#open.chunks) });
    this.#open = undefined;
  }
}

/**
 * Calls `use(reader, receiver)`. The result has `sources`, their `texts` by name, `warnings` and `notices`. `options`
 * holds fields of the spec, and `hooks` and `enough`.
 */
export async function record({ hooks, enough = Infinity, ...spec }, use) {
  const [warnings, notices] = [[], []];
  const keepIn = (list) => (note) => list.push(`${note.path}: ${note.message}`);
  const allHooks = {
    warn: keepIn(warnings),
    guessedEncoding: keepIn(notices),
    missingProgram: keepIn(notices),
    ...hooks,
  };
  const kernel = someKernel();
  const recorder = new Recorder(kernel, enough);
  await use(await createReader({ ...DEFAULTS, ...spec }, kernel, allHooks), recorder);
  const { sources } = recorder;
  return {
    sources,
    texts: Object.fromEntries(sources.map(({ name, bytes }) => [name, bytes.toString()])),
    warnings,
    notices,
  };
}

/** Writes the files to a new folder and reads each. */
export function readFiles(files, { needsMagic = false, ...options } = {}) {
  return record({ cwd: makeTree(files), ...options }, async (reader, receiver) => {
    for (const name of Object.keys(files)) await reader.read({ path: name, kind: 'disk', needsMagic }, receiver);
  });
}

/** Reads bytes as if from a pipe that delivers them in pieces of the given size. */
export function readPieces(name, bytes, size, options = {}) {
  const hooks = { ...options.hooks, callerInput: inPieces(bytes, size) };
  return record({ ...options, label: name, hooks }, (reader, receiver) => reader.read(STANDARD_INPUT_FILE, receiver));
}
