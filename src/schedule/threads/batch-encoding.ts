// A batch's files as text, which is how they cross to a worker.
//
// Whole regular files, which nearly all are, take one digit of flags each, followed by their paths with a NUL before
// each. Anything else is JSON: parts, other kinds of input, and names with the lone surrogates that stand for stray bytes.
import { type InputFile, isStored } from '../../input/spec.js';
import type { Batch } from './batch.js';

const PATH_START = '\0';
const [IS_PIECEMEAL, NEEDS_MAGIC, NO_FOLLOW] = [1, 2, 4];

export function encodeFiles({ files, kind }: Batch): string {
  let [digits, paths] = ['', ''];
  for (const file of files) {
    if (kind !== 'files' || !isStored(file) || file.isNamed) return JSON.stringify(files);
    digits +=
      (file.kind === 'piecemeal' ? IS_PIECEMEAL : 0) |
      (file.needsMagic ? NEEDS_MAGIC : 0) |
      (file.noFollow ? NO_FOLLOW : 0);
    paths += PATH_START + file.path;
  }
  return paths.isWellFormed() ? digits + paths : JSON.stringify(files);
}

export function decodeFiles(text: string): InputFile[] {
  if (text.startsWith('[')) return JSON.parse(text) as InputFile[];
  const paths = text.split(PATH_START).slice(1);
  return paths.map((path, index) => {
    const flags = Number(text[index]);
    const kind = flags & IS_PIECEMEAL ? 'piecemeal' : 'disk';
    const needsMagic = (flags & NEEDS_MAGIC) !== 0;
    return flags & NO_FOLLOW ? { path, kind, needsMagic, noFollow: true } : { path, kind, needsMagic };
  });
}
