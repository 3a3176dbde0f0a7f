// Runs the built commands in throwaway folders.
import test from 'ava';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import which from 'which';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const IS_WINDOWS = process.platform === 'win32';

const { bin } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
// The temporary folder of macOS leaves too few of the 104 bytes that the path of a socket may have.
const temporary = process.platform === 'darwin' ? '/tmp' : os.tmpdir();
// It may lie behind a link, or have a short name such as RUNNER~1, which only the native call expands.
const scratch = fs.realpathSync.native(fs.mkdtempSync(path.join(temporary, 'ugrep-test-')));
// Windows keeps a folder until its files are closed, which a thread that is ending may not have done yet.
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 10 }));

/**
 * A new folder that lasts as long as the test file. `files` maps a relative path to a string, a Buffer or
 * `{ link: target }`; a path that ends in `/` is an empty folder.
 */
export function makeTree(files = {}) {
  const root = fs.mkdtempSync(path.join(scratch, 'tree-'));
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name);
    fs.mkdirSync(name.endsWith('/') ? file : path.dirname(file), { recursive: true });
    if (typeof content?.link === 'string') fs.symlinkSync(content.link, file);
    else if (!name.endsWith('/')) fs.writeFileSync(file, content);
  }
  return root;
}

/** The script behind a command of the package. Any other name, such as `grep`, gets a stand-in for a link to `ugrep`. */
export function commandPath(name) {
  if (name in bin) return path.join(ROOT, bin[name]);
  const script = path.join(scratch, name);
  const source = `#!/usr/bin/env node\nrequire(${JSON.stringify(commandPath('ugrep'))});\n`;
  if (!fs.existsSync(script)) fs.writeFileSync(script, source, { mode: 0o755 });
  return script;
}

/** Variables for a child that owes nothing to the settings of whoever runs the tests. */
export function cleanEnvironment(additions = {}) {
  const { PATH, PATHEXT, SystemRoot, ComSpec, TEMP } = process.env;
  const HOME = path.join(scratch, 'no-home');
  const windows = IS_WINDOWS && { PATHEXT, SystemRoot, ComSpec, TEMP, USERPROFILE: additions.HOME ?? HOME };
  const XDG_CACHE_HOME = path.join(ROOT, '.cache');
  return { PATH, HOME, LC_ALL: 'C.UTF-8', XDG_CACHE_HOME, ...windows, ...additions };
}

/**
 * Runs a command to its end and returns `{ stdout, stderr, status }`. It runs in `cwd`, or in a new tree of `files`.
 * Standard input is `input`, or else the null device. With `encoding: 'buffer'` the outputs are bytes.
 */
export function run(command, args, { files, cwd = makeTree(files), input, env, encoding = 'utf8' } = {}) {
  const { stdout, stderr, status, error } = spawnSync(process.execPath, ['--', commandPath(command), ...args], {
    cwd,
    input: typeof input === 'string' ? Buffer.from(input) : input,
    encoding,
    env: cleanEnvironment(env),
    stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
    maxBuffer: 1 << 30,
  });
  // A command may rightly end before it has read all its input.
  if (error && error.code !== (IS_WINDOWS ? 'EOF' : 'EPIPE')) throw error;
  return { stdout, stderr, status };
}

export function hasProgram(name) {
  return which.sync(name, { nothrow: true }) !== null;
}

function canLink() {
  try {
    return fs.lstatSync(path.join(makeTree({ link: { link: 'target' } }), 'link')).isSymbolicLink();
  } catch {
    return false;
  }
}

/** What a test may need, other than a program. */
const SYSTEM_NEEDS = {
  posix: () => !IS_WINDOWS,
  linux: () => process.platform === 'linux',
  windows: () => IS_WINDOWS,
  symlinks: canLink,
  'require(esm)': () => process.features.require_module,
};

/** `testWith('git', 'symlinks')(title, body)` declares a test that is skipped, and says why, if a need is not met. */
export function testWith(...needs) {
  const missing = needs.filter((need) => !(SYSTEM_NEEDS[need] ?? hasProgram)(need));
  if (missing.length === 0) return test;
  const skip = (title, ...rest) => test.skip(`${title} (skipped: needs ${missing.join(' and ')})`, ...rest);
  return Object.assign(skip, { serial: skip });
}

/** Text whose every `/` separates the names in a path, as this system prints it. */
export function native(text) {
  return text.replaceAll('/', path.sep);
}
