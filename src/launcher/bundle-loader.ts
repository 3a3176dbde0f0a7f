// Loads the parts of the bundle from saved bytecode, so that no thread has to parse and compile them. Node 20 has no
// such cache of its own.
import { closeSync, openSync, readSync } from 'node:fs';
import { sep } from 'node:path';
import { Script } from 'node:vm';

/** Bytecode works only in the Node version that made it. Any other finds no folder, and loads the parts as usual. */
export const BYTECODE_FOLDER = `bytecode-${process.version}-${process.platform}-${process.arch}`;

/**
 * A `.bin` file holds the length of the part's script (32 bits, little-endian), that script in ASCII, and the bytecode.
 * Blanks at the script's start align the bytecode, which V8 would otherwise copy.
 */
const [LENGTH_BYTES, ALIGNMENT] = [4, 8];
/** What makes a part's source a script whose value is a function. */
const [OPENING, CLOSING] = ['(function (exports, require, __filename, __dirname) {', '\n})'];

/** Every file is read into this, since each page of new memory takes time to touch. */
const scratch = Buffer.allocUnsafeSlow(1280 << 10);

/** The blanks and the opening before a source of this length. */
function openingFor(sourceLength: number): string {
  const excess = (LENGTH_BYTES + OPENING.length + sourceLength + CLOSING.length) % ALIGNMENT;
  return ' '.repeat(ALIGNMENT - excess) + OPENING;
}

export function serializePart(source: string, script: Script): Buffer {
  const length = Buffer.alloc(LENGTH_BYTES);
  const text = Buffer.from(openingFor(source.length) + source + CLOSING, 'latin1');
  length.writeUInt32LE(text.length);
  return Buffer.concat([length, text, script.createCachedData()]);
}

function readToScratch(path: string, start: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    let end = start;
    for (let length; (length = readSync(descriptor, scratch, end, scratch.length - end, null)) > 0;) end += length;
    if (end === scratch.length) throw new RangeError(`${path} is too large`);
    return scratch.subarray(start, end);
  } finally {
    closeSync(descriptor);
  }
}

/** Undefined unless there is bytecode that was made from exactly the source that the part now has. */
export function restoreScript(folder: string, part: string): Script | undefined {
  try {
    const saved = readToScratch(`${folder}/${BYTECODE_FOLDER}/${part}.bin`, 0);
    const source = readToScratch(`${folder}/${part}`, saved.length);
    const end = LENGTH_BYTES + saved.readUInt32LE();
    // V8 checks only the source's length, and npm gives every file the same time, so the text itself is compared.
    // It is compared as bytes, since each more string of this size brings a garbage collection nearer.
    const savedSource = saved.subarray(LENGTH_BYTES + openingFor(source.length).length, end - CLOSING.length);
    if (!source.equals(savedSource)) return undefined;
    return new Script(saved.toString('latin1', LENGTH_BYTES, end), { filename: part, cachedData: saved.subarray(end) });
  } catch {
    return undefined;
  }
}

/** Returns a script whose value is a function that runs the part. */
export function compilePart(source: string, filename: string): Script {
  return new Script(openingFor(source.length) + source + CLOSING, { filename });
}

type Part = (exports: object, require: unknown, filename: string, folder: string) => void;

/** Returns a `require` for parts. It shares Node's module cache, so a part runs once even if Node also loads it. */
export function createPartLoader(
  folder: string,
  nodeRequire: NodeJS.Require,
  scriptOf: (folder: string, part: string) => Script | undefined,
): (id: string) => unknown {
  function load(id: string): unknown {
    if (!id.startsWith('./')) return nodeRequire(id);
    const part = id.slice(2);
    const filename = folder + sep + part;
    const loaded = nodeRequire.cache[filename];
    if (loaded !== undefined) return loaded.exports;
    const script = scriptOf(folder, part);
    if (script === undefined) return nodeRequire(filename);
    const exports = {};
    nodeRequire.cache[filename] = { id: filename, filename, loaded: true, exports } as NodeJS.Module;
    (script.runInThisContext() as Part)(exports, load, filename, folder);
    return exports;
  }
  return Object.assign(load, { resolve: nodeRequire.resolve });
}
