// Finds the package's own files and its dependencies. The paths rely on this module being one folder below the package
// root, in the source and in every build.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const packages = new Map<string, unknown>();

/** The absolute path of a file that ships with the package, such as `dist/kernel.wasm`. */
export function packageFile(relativePath: string): string {
  return join(import.meta.dirname, '..', relativePath);
}

/** Loads a CommonJS dependency lazily, for code that cannot await `import()`. The build looks for a literal name. */
export function loadPackage(name: string): unknown {
  if (!packages.has(name)) {
    const built = packageFile(`dist/package-${encodeURIComponent(name)}.cjs`);
    packages.set(name, createRequire(import.meta.filename)(existsSync(built) ? built : name));
  }
  return packages.get(name);
}

/** Runs a script of the package on this thread, once, and returns its exports. */
export function loadScript(relativePath: string): unknown {
  return createRequire(import.meta.filename)(packageFile(relativePath));
}
