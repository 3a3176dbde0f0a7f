import { readFileSync } from 'node:fs';
import { packageFile } from '../../package-files.js';

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
}

export function versionText(program: string): string {
  return (
    `${program} (ugrep-ts) ${packageVersion()} on Node.js ${process.versions.node}\n` +
    'An independent implementation of ugrep, under the MIT licence.\n'
  );
}
