// Builds the package; `build-steps.js` has the steps. It imports them only after making sure that the dev dependencies
// are installed.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const STAMP = 'build/stamp';
const INPUTS = ['src', 'workers', 'scripts', 'package.json'];

function lastChange(entry) {
  const stats = fs.statSync(entry, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(stats.mtimeMs, ...fs.readdirSync(entry).map((name) => lastChange(path.join(entry, name))));
}

const isFresh = fs.existsSync('dist') && INPUTS.every((input) => lastChange(input) < lastChange(STAMP));
if (!(isFresh && process.argv.includes('--if-stale'))) {
  if (!fs.existsSync('node_modules/rolldown')) {
    // npm's output goes to standard error, so that it does not mix with the results of `npm start`.
    execSync('npm ci --include=dev --ignore-scripts --global=false', { stdio: ['ignore', 2, 2] });
  }
  const { buildAll } = await import('./build-steps.js');
  await buildAll();
  fs.writeFileSync(STAMP, '');
}
