// Runs the built commands in throwaway folders.
import test from 'ava';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const { bin } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'ugrep-test-')));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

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

/** The script behind a command of the package. Any other name, such as `grep`, gets a link to `ugrep`. */
export function commandPath(name) {
  if (name in bin) return path.join(ROOT, bin[name]);
  const link = path.join(scratch, name);
  if (!fs.existsSync(link)) fs.symlinkSync(commandPath('ugrep'), link);
  return link;
}

/** Variables for a child that owes nothing to the settings of whoever runs the tests. */
export function cleanEnvironment(additions = {}) {
  return { PATH: process.env.PATH, HOME: path.join(scratch, 'no-home'), LC_ALL: 'C.UTF-8', ...additions };
}

/**
 * Runs a command to its end and returns `{ stdout, stderr, status }`. It runs in `cwd`, or in a new tree of `files`.
 * Standard input is `input`, or else the null device. With `encoding: 'buffer'` the outputs are bytes.
 */
export function run(command, args, { files, cwd = makeTree(files), input, env, encoding = 'utf8' } = {}) {
  const { stdout, stderr, status, error } = spawnSync(process.execPath, [commandPath(command), ...args], {
    cwd,
    input: typeof input === 'string' ? Buffer.from(input) : input,
    encoding,
    env: cleanEnvironment(env),
    stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
    maxBuffer: 1 << 30,
  });
  // A command may rightly end before it has read all its input.
  if (error && error.code !== 'EPIPE') throw error;
  return { stdout, stderr, status };
}

export function hasProgram(name) {
  return (process.env.PATH ?? '').split(path.delimiter).some((folder) => fs.existsSync(path.join(folder, name)));
}

/** `testWith('git', 'zip')(title, body)` declares a test that is skipped, and says why, if a program is missing. */
export function testWith(...programs) {
  const missing = programs.filter((name) => !hasProgram(name));
  if (missing.length === 0) return test;
  return (title, ...rest) => test.skip(`${title} (skipped: needs ${missing.join(' and ')})`, ...rest);
}
