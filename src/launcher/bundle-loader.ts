// Loads the parts of the bundle from saved bytecode, so that no thread has to parse and compile them. Node 20 has no
// such cache of its own.
import { closeSync, openSync, readSync } from 'node:fs';
import { sep } from 'node:path';
import { Script } from 'node:vm';

/** Bytecode works only in the Node version that made it. Any other finds no folder, and loads the parts as usual. */
export const BYTECODE_FOLDER = `bytecode-${process.version}-${process.platform}-${process.arch}`;

/** What makes a part's source a script whose value is a function. */
const [OPENING, CLOSING] = ['(function (exports, require, module, __filename, __dirname) {', '\n})'];

/** Every file is read into this, since each page of new memory takes time to touch. */
const scratch = Buffer.allocUnsafeSlow(1 << 20);

/** The content of a `.bin` file: the part's script in ASCII, and then its bytecode. */
export function serializePart(source: string, script: Script): Buffer {
  return Buffer.concat([Buffer.from(OPENING + source + CLOSING, 'latin1'), script.createCachedData()]);
}

/** Reads on until `limit` is reached in `scratch`, or the file ends. Returns where the bytes end. */
function readToScratch(descriptor: number, start: number, limit = scratch.length): number {
  let end = start;
  for (let length; end < limit && (length = readSync(descriptor, scratch, end, limit - end, null)) > 0;) end += length;
  if (end === scratch.length) throw new RangeError('the part is too large');
  return end;
}

function withFile<Result>(path: string, use: (descriptor: number) => Result): Result {
  const descriptor = openSync(path, 'r');
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Undefined unless there is bytecode that was made from exactly the source that the part now has. */
export function restoreScript(folder: string, part: string): Script | undefined {
  try {
    return withFile(`${folder}/${BYTECODE_FOLDER}/${part}.bin`, (saved) => {
      const length = withFile(`${folder}/${part}`, (source) => readToScratch(source, 0));
      const end = readToScratch(saved, length, 2 * length + OPENING.length + CLOSING.length);
      // V8 checks only the source's length, and npm gives every file the same time, so the text itself is compared.
      // It is compared as bytes, since each more string of this size brings a garbage collection nearer.
      if (!scratch.subarray(0, length).equals(scratch.subarray(length + OPENING.length, end - CLOSING.length))) return;
      const text = scratch.toString('latin1', length, end);
      if (!text.endsWith(CLOSING)) return;
      return new Script(text, { filename: part, cachedData: scratch.subarray(0, readToScratch(saved, 0)) });
    });
  } catch {
    return undefined;
  }
}

/** Returns a script whose value is a function that runs the part. */
export function compilePart(source: string, filename: string): Script {
  return new Script(OPENING + source + CLOSING, { filename });
}

type ModuleFunction = (exports: object, require: unknown, module: object, filename: string, folder: string) => void;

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
    const module = { id: filename, filename, loaded: true, exports: {} };
    nodeRequire.cache[filename] = module as NodeJS.Module;
    (script.runInThisContext() as ModuleFunction)(module.exports, load, module, filename, folder);
    return module.exports;
  }
  return Object.assign(load, { resolve: nodeRequire.resolve });
}
