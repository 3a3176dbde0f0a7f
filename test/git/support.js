import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { bytesOf, fsPath, stringOf } from '../../build/base/os-string.js';
import { cleanEnvironment, makeTree, run } from '../support/run.js';

const ENVIRONMENT = { GIT_CONFIG_NOSYSTEM: '1' };
const IDENTITY = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];

/** What git prints. `args` is a list, or words with spaces between them. */
export function git(cwd, args, env = {}) {
  const words = typeof args === 'string' ? args.split(' ') : args;
  const options = { cwd, env: cleanEnvironment({ ...ENVIRONMENT, ...env }), maxBuffer: 1 << 28 };
  const { stdout, stderr, status } = spawnSync('git', [...IDENTITY, ...words], options);
  if (status > 1) throw new Error(`git ${words.join(' ')}: ${stderr}`);
  return stringOf(stdout);
}

/** Paths have `/` on every system. */
export function ug(cwd, args, env = {}) {
  const words = typeof args === 'string' ? args.split(' ') : args;
  const { stdout, stderr, status } = run('ug', words, { cwd, env: { ...ENVIRONMENT, ...env }, encoding: 'buffer' });
  const textOf = (bytes) => stringOf(bytes).replaceAll(path.sep, '/');
  return { stdout: textOf(stdout), stderr: textOf(stderr), status };
}

/** Names may hold any bytes. A content of null removes the file. */
export function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name);
    fs.mkdirSync(fsPath(path.dirname(file)), { recursive: true });
    if (content === null) fs.rmSync(fsPath(file), { force: true });
    else fs.writeFileSync(fsPath(file), typeof content === 'string' ? bytesOf(content) : content);
  }
}

export function commit(root, files, env = {}) {
  writeFiles(root, files);
  git(root, 'add -A');
  git(root, 'commit -q --allow-empty -m change', env);
}

/** A new repository with one commit. */
export function makeRepository(files, options = [], env = {}) {
  const root = makeTree();
  git(root, ['init', '-q', '--template=', ...options]);
  commit(root, files, env);
  return root;
}
