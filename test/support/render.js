// Searches a few files by the command, for the tests of what it prints.
import fs from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import tar from 'tar-stream';
import { fsPath } from '../../build/base/os-string.js';
import { runInProcess } from './in-process.js';
import { makeTree, testWith } from './run.js';

/** Windows allows none of these in a name, or prints it in another way. */
const POSIX_NAME = /[\0-\x1f"<>\\/]/;

export function tarOf(members) {
  const archive = tar.pack();
  for (const [name, content] of Object.entries(members)) archive.entry({ name }, content);
  archive.finalize();
  return buffer(archive);
}

/** What `args` print for `files`, which maps names to contents. It throws the command's message if that fails. */
export async function renderBytes(args, files, { program = 'ugrep', ...options } = {}) {
  const cwd = makeTree();
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.join(cwd, path.dirname(name)), { recursive: true });
    fs.writeFileSync(fsPath(path.join(cwd, name)), content);
  }
  const all = [...args, ...Object.keys(files)];
  const { stdout, stderr, status } = await runInProcess(program, all, { ...options, cwd, encoding: 'buffer' });
  if (status > 1) throw new Error(stderr);
  return stdout;
}

/** The output as text, with a colour's sequence as `‹1;31›` and the one that erases a row's rest as `ĸ`. */
export async function render(args, files, options) {
  const text = (await renderBytes(args, files, options)).toString();
  return text.replace(/\x1b\[([\d;]*)m/g, '‹$1›').replaceAll('\x1b[K', 'ĸ');
}

/** Declares a test for each row: arguments (split at spaces unless they are an array), files, output and options. */
export function testRows(rows) {
  rows.forEach(([args, files, expected, options], index) => {
    const words = Array.isArray(args) ? args : args.split(' ');
    const needs = Object.keys(files).some((name) => POSIX_NAME.test(name)) ? ['posix'] : [];
    testWith(...needs)(`${index + 1}: ${options?.program ?? 'ugrep'} ${JSON.stringify(words.join(' '))}`, async (t) => {
      t.is(await render(words, files, options), expected);
    });
  });
}
