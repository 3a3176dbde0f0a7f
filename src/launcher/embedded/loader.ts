// This folder runs the library from memory, for programs that are bundled into one file.
//
// A bundler cannot follow a worker's script or a WebAssembly file. So the build (scripts/embed.js) packs a copy of all
// that the library can load into `dist/embedded.cjs`, as strings, which any bundler keeps as they are. This loader runs
// that copy with a `require` of its own, whose `node:fs` (files.ts) and `Worker` also find the embedded files. The rest of
// the package need not know which way it runs.
import { dirname, isAbsolute, join } from 'node:path';
import { compileFunction } from 'node:vm';
import threads, { type WorkerOptions } from 'node:worker_threads';
import { EmbeddedFiles, fileSystemWith, ROOT } from './files.js';

/** What `dist/embedded.cjs` exports. */
export interface Embedded {
  /** This module as the source of a function of `exports` and `require`, which returns `exports`. */
  readonly loader: string;
  /** By path within the package: the content, compressed with Brotli, in base64. */
  readonly files: Readonly<Record<string, string>>;
}

/** The `workerData` of a thread that runs an embedded script. */
interface WorkerStart {
  readonly embedded: Embedded;
  readonly script: string;
  readonly workerData: unknown;
}

const RG_NEEDS_FILES =
  'rgPath names a program on disk, so it cannot be bundled: mark ugrep-ts as external, and install it beside the bundle';

export function loadLibrary(embedded: Embedded): object {
  const load = createLoader(embedded, threads.workerData);
  const library = load(join(ROOT, 'dist', 'ugrep-library.cjs')) as { SearchError: new (message: string) => Error };
  // It is not enumerable, so that only a program that asks for it gets the error.
  return Object.defineProperty({ ...library }, 'rgPath', {
    enumerable: false,
    get() {
      throw new library.SearchError(RG_NEEDS_FILES);
    },
  });
}

export function runWorker(): void {
  const { embedded, script, workerData } = threads.workerData as WorkerStart;
  createLoader(embedded, workerData)(script);
}

/** Returns a function that runs an embedded module, once, and gives its exports. */
function createLoader(embedded: Embedded, workerData: unknown): (path: string) => unknown {
  const files = new EmbeddedFiles(embedded.files);
  const replacedBuiltIns = new Map<string, unknown>([
    ['fs', fileSystemWith(files)],
    ['worker_threads', { ...threads, workerData, Worker: workerClassFor(embedded) }],
  ]);
  const modules = new Map<string, { exports: unknown }>();

  function load(path: string): unknown {
    let loaded = modules.get(path);
    if (loaded === undefined) {
      modules.set(path, (loaded = { exports: {} }));
      const folder = dirname(path);
      const parameters = ['module', 'exports', 'require', '__filename', '__dirname'];
      const run = compileFunction(files.read(path).toString(), parameters, { filename: path });
      run(loaded, loaded.exports, (id: string) => requireFrom(folder, id), path, folder);
    }
    return loaded.exports;
  }

  function requireFrom(folder: string, id: string): unknown {
    if (id.startsWith('.')) return load(join(folder, id));
    if (isAbsolute(id)) return load(id);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Which of Node's modules is not known until now.
    return replacedBuiltIns.get(id.replace(/^node:/, '')) ?? require(id);
  }

  return load;
}

function workerClassFor(embedded: Embedded): unknown {
  return class EmbeddedWorker extends threads.Worker {
    constructor(script: string, options: WorkerOptions = {}) {
      const workerData: WorkerStart = { embedded, script, workerData: options.workerData };
      super(`${embedded.loader}({}, require).runWorker()`, { ...options, eval: true, workerData });
    }
  };
}
