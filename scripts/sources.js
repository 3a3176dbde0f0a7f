import fs from 'node:fs';
import path from 'node:path';

export const isPackage = (id) => !id.startsWith('.') && !id.startsWith('\0') && !path.isAbsolute(id);

export function sourcesIn(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'));
  return names.map((name) => path.join(folder, name)).sort();
}
