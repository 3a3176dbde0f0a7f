// Says what a search did not read, so that "no match" is not taken for "it is not there".
import type { LeftOut, LeftOutReason } from '../base/left-out.js';
import { formatCount } from './amounts.js';

/** What one and what several are called, and the way to have them read. */
const WORDS: Record<LeftOutReason, readonly [one: string, many: string, remedy: string]> = {
  subfolders: ['subfolder', 'subfolders', '-r'],
  ignored: ['ignored file or folder', 'ignored files or folders', '--no-ignore-files'],
  hidden: ['hidden file or folder', 'hidden files or folders', '--hidden'],
  binary: ['binary file', 'binary files', '-a'],
  archives: ['archive', 'archives', '-z'],
  nestedArchives: ['nested archive', 'nested archives', 'a higher --zmax'],
  documents: ['document', 'documents', 'ug+'],
  otherLanguages: ['file in another language', 'files in other languages', 'no --in or --definitions'],
  guessedEncoding: ['file', 'files', '--encoding'],
};

/** One clause for what was not read, and one for what may have been misread. Empty if nothing was left out. */
export function describeLeftOut(leftOut: LeftOut): string {
  const describe = (reason: LeftOutReason): string => {
    const [one, many, remedy] = WORDS[reason];
    return `${formatCount(leftOut[reason], one, many)} (use ${remedy})`;
  };
  const reasons = (Object.keys(WORDS) as LeftOutReason[]).filter((reason) => leftOut[reason] > 0);
  const unread = reasons.filter((reason) => reason !== 'guessedEncoding');
  return [
    ...(unread.length > 0 ? [`left out ${unread.map(describe).join(', ')}`] : []),
    ...(leftOut.guessedEncoding > 0 ? [`guessed the encoding of ${describe('guessedEncoding')}`] : []),
  ].join('; ');
}
