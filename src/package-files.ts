// Finds the package's own files and its dependencies. The paths rely on this module being one folder below the package
// root, in the source and in every build.
import { createRequire } from 'node:module';
import { join } from 'node:path';

/** The absolute path of a file that ships with the package, such as `dist/kernel.wasm`. */
export function packageFile(relativePath: string): string {
  return join(import.meta.dirname, '..', relativePath);
}

/** Loads a CommonJS dependency lazily, for code that cannot await `import()`. */
export function loadPackage(name: string): unknown {
  return createRequire(import.meta.filename)(name);
}

/** The absolute path of a dependency's module. */
export function resolvePackage(name: string): string {
  return createRequire(import.meta.filename).resolve(name);
}
