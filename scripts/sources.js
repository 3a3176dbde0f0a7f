import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';

export const isPackage = (id) => !id.startsWith('.') && !id.startsWith('\0') && !path.isAbsolute(id);

const { dependencies } = JSON.parse(fs.readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

/**
 * A package that the source uses and that is not among `dependencies` is built into `dist`. That is for those whose
 * install is many times the size of the code that runs.
 */
export function isBuiltIntoDist(id) {
  return !isBuiltin(id) && !Object.keys(dependencies).some((name) => id === name || id.startsWith(`${name}/`));
}

export function sourcesIn(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'));
  return names.map((name) => path.join(folder, name)).sort();
}
