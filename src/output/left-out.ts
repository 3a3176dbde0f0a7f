// Says what a search did not read, so that "no match" is not taken for "it is not there".
import type { LeftOut, LeftOutReason } from '../base/left-out.js';
import { formatCount } from './amounts.js';

/** What one and what several are called, and the way to have them read. */
const WORDS: Record<LeftOutReason, readonly [one: string, many: string, remedy: string]> = {
  subfolders: ['subfolder', 'subfolders', 'use -r'],
  ignored: ['ignored file or folder', 'ignored files or folders', 'use --no-ignore-files'],
  hidden: ['hidden file or folder', 'hidden files or folders', 'use --hidden'],
  binary: ['binary file', 'binary files', 'use -a'],
  archives: ['archive', 'archives', 'use -z'],
  nestedArchives: ['nested archive', 'nested archives', 'use a higher --zmax'],
  documents: ['document', 'documents', 'use ug+'],
  otherLanguages: ['file in another language', 'files in other languages', 'search without --in and --definitions'],
  guessedEncoding: ['file', 'files', 'use --encoding'],
};

/** One clause for what was not read, and one for what may have been misread. Empty if nothing was left out. */
export function describeLeftOut(leftOut: LeftOut): string {
  const describe = (reason: LeftOutReason): string => {
    const [one, many, remedy] = WORDS[reason];
    return `${formatCount(leftOut[reason], one, many)} (${remedy})`;
  };
  const reasons = (Object.keys(WORDS) as LeftOutReason[]).filter((reason) => leftOut[reason] > 0);
  const unread = reasons.filter((reason) => reason !== 'guessedEncoding');
  return [
    ...(unread.length > 0 ? [`left out ${unread.map(describe).join(', ')}`] : []),
    ...(leftOut.guessedEncoding > 0 ? [`guessed the encoding of ${describe('guessedEncoding')}`] : []),
  ].join('; ');
}
