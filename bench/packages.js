// Fetches programs and data by package name. Nothing is installed, so nothing needs root.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { CACHE, ensure, PROJECT, SCRATCH, shell, SHELL_OPTIONS } from './places.js';

const RIPGREP_PACKAGE = '@vscode/ripgrep@1.18';
const FFF_PACKAGE = '@ff-labs/fff-node@0.11';

function inNewFolder(folder, ...commands) {
  fs.mkdirSync(folder);
  for (const command of commands) execFileSync('sh', ['-c', command], { cwd: folder, stdio: ['ignore', 2, 2] });
}

/** A file of a Debian package: the installed one, or else one from a copy in the cache. */
export function debianFile(packageName, file) {
  if (fs.existsSync(file)) return file;
  const unpack = (draft) => inNewFolder(draft, `apt-get download ${packageName}`, 'dpkg-deb -x *.deb . && rm *.deb');
  return path.join(ensure(path.join(CACHE, packageName), unpack), file);
}

/** Returns a `require` for an npm package, which is installed in the cache under `name`. */
function npmPackage(name, packageName) {
  const install = (draft) => inNewFolder(draft, `npm install --prefix . --no-audit --no-fund ${packageName}`);
  return createRequire(`${ensure(path.join(CACHE, name), install)}/`);
}

function ripgrep() {
  return npmPackage('ripgrep', RIPGREP_PACKAGE).resolve(`@vscode/ripgrep-${process.platform}-${process.arch}/bin/rg`);
}

export function loadFff() {
  return npmPackage('fff', FFF_PACKAGE)('@ff-labs/fff-node');
}

function commandOf(checkout, name) {
  const { bin } = JSON.parse(fs.readFileSync(path.join(checkout, 'package.json'), 'utf8'));
  return path.join(checkout, bin[name]);
}

const PROGRAMS = {
  ug: () => commandOf(PROJECT, 'ug'),
  'ugrep-indexer': () => commandOf(PROJECT, 'ugrep-indexer'),
  rg: () => process.env.UGREP_BENCH_RG ?? ripgrep(),
  ugrep: () => process.env.UGREP_BENCH_UGREP ?? debianFile('ugrep', '/usr/bin/ugrep'),
  time: () => debianFile('time', '/usr/bin/time'),
  lz4: () => debianFile('lz4', '/usr/bin/lz4'),
  '7zz': () => debianFile('7zip', '/usr/bin/7zz'),
  zip: () => debianFile('zip', '/usr/bin/zip'),
  zstd: () => debianFile('zstd', '/usr/bin/zstd'),
};

/** Links these programs into the benchmark's PATH. */
export function provide(...names) {
  for (const name of names) {
    // `realpathSync` throws for a missing file. A dangling link would let the shell find Debian's `ug` instead.
    fs.symlinkSync(fs.realpathSync(PROGRAMS[name]()), path.join(SCRATCH, name));
  }
  // A first command has the bytecode saved in the background, which takes about a second.
  if (names.includes('ug')) shell('ug --version; sleep 3');
}

/** Returns the environment in which our commands and our library are those of another built checkout. */
export function environmentOf(checkout) {
  const links = path.join(SCRATCH, 'baseline');
  fs.mkdirSync(links);
  for (const name of ['ug', 'ugrep-indexer']) {
    const command = commandOf(checkout, name);
    if (!fs.existsSync(command)) throw new Error(`${checkout} is not built; run npm run build there`);
    fs.symlinkSync(command, path.join(links, name));
  }
  return { ...SHELL_OPTIONS.env, PATH: `${links}:${SHELL_OPTIONS.env.PATH}`, CHECKOUT: checkout };
}
