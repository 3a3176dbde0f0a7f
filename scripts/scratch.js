// What the checks of the packed package share: a temporary folder, and programs that run in it.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const CHECKOUT = fileURLToPath(new URL('..', import.meta.url));

export const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'ugrep-install-')));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

/** Under `npm run`, npm's variables would point each inner npm back at the checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^npm_(?!config_(registry|cache|userconfig)$)/.test(key)),
);

export function run(cwd, command, ...args) {
  return execFileSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: 600_000,
  });
}

export function newFolder(files = {}) {
  const folder = fs.mkdtempSync(path.join(scratch, 'folder-'));
  for (const [file, content] of Object.entries(files)) fs.writeFileSync(path.join(folder, file), content);
  return folder;
}

export function freshClone() {
  const clone = newFolder();
  run(scratch, 'git', 'clone', '--quiet', CHECKOUT, clone);
  return clone;
}

/** Packs the last commit. Returns the tarball's path, and the paths of the files in it. */
export function pack() {
  const [{ filename, files }] = JSON.parse(run(freshClone(), 'npm', 'pack', '--json', '--pack-destination', scratch));
  return { tarball: path.join(scratch, filename), files: files.map((file) => file.path) };
}

export function step(title, body) {
  const result = body();
  console.log(`ok: ${title}`);
  return result;
}
