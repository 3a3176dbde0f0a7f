// The caller's side of `replace`. The host plans each change (execute-replace.ts). Files are written here, in one step
// and only as the loop asks for them, so that no `break`, signal or exit can come in the middle of a write.
import { emitWarning } from '../base/system.js';
import { nativePath } from '../base/location.js';
import { writeFile } from '../replace/write-file.js';
import type { ReplaceQuestion } from './execute-replace.js';
import { check, checkIsObject, withDefaults } from './make-request.js';
import type { ReplaceOptions } from './options.js';
import { withoutCrs } from './regexp-terms.js';
import { checkedText, replaceMatches } from './replace-matches.js';
import type { FileReplacement, ReplaceFunction, Replacement } from './replace-types.js';
import { results, type SearcherThreads } from './results.js';

/** It must fit in a string. */
const MAX_DIFF_MIB = 256;
/** How JavaScript and sed refer to a match and its groups. */
const GROUP_REFERENCE = /[$\\][1-9]|\$(?:&|\{[1-9]\}|<\w+>)/;

export async function* replacements(
  threads: SearcherThreads,
  pattern: unknown,
  replacement: Replacement,
  given: ReplaceOptions = {},
): AsyncGenerator<FileReplacement, void> {
  checkIsObject(given);
  const { write = false, ...own } = given;
  const options = withDefaults({ call: 'replace', options: own }, threads.defaults);
  check(['string', 'function'].includes(typeof replacement), 'the replacement must be a string or a function');
  check(typeof write === 'boolean', 'write must be a boolean');
  check(!(write && Array.isArray(options.files)), 'write cannot go with files, which are not on disk');
  const text = typeof replacement === 'string' ? matchingLineEnds(checkedText(replacement), pattern) : undefined;
  if (text !== undefined) warnOfGroupReference(text, options);
  const call = { call: 'replace', pattern, options, replacement: { text, writes: write } } as const;
  const replace = await functionFor(replacement, options);
  let pendingDiff = '';
  yield* results<never, ReplaceQuestion, FileReplacement>(threads, call, {
    async *answer(question, warn) {
      if (question.kind === 'hits') return replaceMatches(question.batch, replace);
      if (question.kind === 'diff') {
        if (pendingDiff.length <= MAX_DIFF_MIB << 20) pendingDiff += question.diff;
        return;
      }
      const diff = pendingDiff;
      pendingDiff = '';
      const { path, count } = question;
      const problem =
        diff.length > MAX_DIFF_MIB << 20
          ? `not changed: its diff is larger than ${MAX_DIFF_MIB} MiB`
          : question.write && (await writeFile(question.write));
      if (problem !== undefined) return warn({ path: nativePath(path), message: problem });
      yield { path: nativePath(path), count, diff };
    },
  });
}

/** A block with CR LF finds LF too, so its replacement must also take the line ends of each file. */
function matchingLineEnds(text: string, pattern: unknown): string {
  return typeof pattern === 'string' && withoutCrs(pattern) !== pattern ? text.replaceAll('\r\n', '\n') : text;
}

async function functionFor(replacement: Replacement, { keepCase }: ReplaceOptions): Promise<ReplaceFunction> {
  const replace = typeof replacement === 'string' ? () => replacement : replacement;
  if (!keepCase) return replace;
  const { spellAsGroup } = await import('../replace/keep-case.js');
  return async (match, hit) =>
    spellAsGroup(checkedText(await replace(match, hit)), match.captures?.findIndex(Boolean) ?? 0);
}

function warnOfGroupReference(text: string, { onWarning }: ReplaceOptions): void {
  const found = GROUP_REFERENCE.exec(text);
  if (found === null) return;
  const message =
    `${found[0]} in a replacement string is plain text; ` +
    'pass a function to use match.captures, or one that returns this text if it is meant';
  if (typeof onWarning === 'function') onWarning({ path: '', message });
  else emitWarning(message);
}
