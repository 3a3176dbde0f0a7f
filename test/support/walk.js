import path from 'node:path';
import { stringOf } from '../../build/base/os-string.js';
import { runInProcess, words } from './in-process.js';

/**
 * The files that a command would search, in its order and with `/` between their names, and its messages. `line` is the
 * command without a pattern, as text or as words.
 */
export async function chosenBy(line, cwd, env = {}) {
  const [program, ...args] = typeof line === 'string' ? words(line) : line;
  const listing = program === 'rg' ? ['--files', '--null'] : ['-L', '--null', '-e', 'in no file'];
  const options = { cwd, env: { GIT_CONFIG_NOSYSTEM: '1', ...env }, encoding: 'buffer' };
  const { stdout, stderr } = await runInProcess(program, [...listing, ...args], options);
  const piecesOf = (bytes, separator) => stringOf(bytes).replaceAll(path.sep, '/').split(separator).filter(Boolean);
  return { paths: piecesOf(stdout, '\0'), messages: piecesOf(stderr, '\n').map((text) => text.replace(/^\w+: /, '')) };
}

/** The same as one line of text, with the messages last. */
export async function chosen(line, cwd, env) {
  const { paths, messages } = await chosenBy(line, cwd, env);
  return [...paths, ...messages].join(' ');
}

/** For `makeTree`: empty files with these names. */
export function emptyFiles(names) {
  return Object.fromEntries(names.map((name) => [name, '']));
}

/** For `makeTree`: the least that git takes for a repository. */
export function gitFolder(folder) {
  return { [`${folder}/HEAD`]: 'ref: refs/heads/main\n', [`${folder}/objects/`]: '', [`${folder}/refs/`]: '' };
}
