// Loads the bundles from saved bytecode, so that no thread has to parse and compile them. Node 20 has no
// such cache of its own.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { sep } from 'node:path';
import { Script } from 'node:vm';

/** What makes a bundle's source a script whose value is a function. */
const [OPENING, CLOSING] = ['(function (exports, require, module, __filename, __dirname) {', '\n})'];

/** Every file is read into this, since each page of new memory takes time to touch. */
const scratch = Buffer.allocUnsafeSlow(1 << 20);

/** The content of a `.bin` file: the bundle's script in ASCII, and then its bytecode. */
export function serializeBundle(source: string, script: Script): Buffer {
  return Buffer.concat([Buffer.from(OPENING + source + CLOSING, 'latin1'), script.createCachedData()]);
}

/** Reads on until `limit` is reached in `scratch`, or the file ends. Returns where the bytes end. */
function readToScratch(descriptor: number, start: number, limit = scratch.length): number {
  let end = start;
  for (let length; end < limit && (length = readSync(descriptor, scratch, end, limit - end, null)) > 0;) end += length;
  if (end === scratch.length) throw new RangeError('the bundle is too large');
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

/** Bytecode is code, so nobody else may have had a chance to write it. Windows keeps a user's cache folder private. */
function isPrivate(descriptor: number): boolean {
  const { uid, mode } = fstatSync(descriptor);
  return process.geteuid === undefined || (uid === process.geteuid() && (mode & 0o022) === 0);
}

/** Undefined unless `cache` has bytecode that was made from exactly the source that the bundle now has. */
export function restoreScript(folder: string, cache: string | undefined, bundle: string): Script | undefined {
  if (cache === undefined) return undefined;
  try {
    return withFile(`${cache}/${bundle}.bin`, (saved) => {
      if (!isPrivate(saved)) return;
      const length = withFile(`${folder}/${bundle}`, (source) => readToScratch(source, 0));
      const end = readToScratch(saved, length, 2 * length + OPENING.length + CLOSING.length);
      // V8 checks only the source's length, and npm gives every file the same time, so the text itself is compared.
      // It is compared as bytes, since each more string of this size brings a garbage collection nearer.
      if (!scratch.subarray(0, length).equals(scratch.subarray(length + OPENING.length, end - CLOSING.length))) return;
      const text = scratch.toString('latin1', length, end);
      if (!text.endsWith(CLOSING)) return;
      return new Script(text, { filename: bundle, cachedData: scratch.subarray(0, readToScratch(saved, 0)) });
    });
  } catch {
    return undefined;
  }
}

/** Returns a script whose value is a function that runs the bundle. */
export function compileBundle(source: string, filename: string): Script {
  return new Script(OPENING + source + CLOSING, { filename });
}

type ModuleFunction = (exports: object, require: unknown, module: object, filename: string, folder: string) => void;

/** Returns a `require` for bundles. It shares Node's module cache, so a bundle runs once even if Node also loads it. */
export function createBundleLoader(
  folder: string,
  nodeRequire: NodeJS.Require,
  scriptOf: (bundle: string) => Script | undefined,
): (id: string) => unknown {
  function load(id: string): unknown {
    if (!id.startsWith('./')) return nodeRequire(id);
    const bundle = id.slice(2);
    const filename = folder + sep + bundle;
    const loaded = nodeRequire.cache[filename];
    if (loaded !== undefined) return loaded.exports;
    const script = scriptOf(bundle);
    if (script === undefined) return nodeRequire(filename);
    const module = { id: filename, filename, loaded: true, exports: {} };
    nodeRequire.cache[filename] = module as NodeJS.Module;
    (script.runInThisContext() as ModuleFunction)(module.exports, load, module, filename, folder);
    return module.exports;
  }
  return Object.assign(load, { resolve: nodeRequire.resolve });
}
