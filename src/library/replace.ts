// The caller's side of `replace`. The host plans each change (execute-replace.ts). Files are written here, in one step
// and only as the loop asks for them, so that no `break`, signal or exit can come in the middle of a write.
import { describeError } from '../base/errors.js';
import type { Hit } from '../output/records/records.js';
import { writeFile } from '../replace/write-file.js';
import { check, checkIsObject } from './make-request.js';
import type { ReplaceOptions } from './options.js';
import type { FileReplacement, Replacement } from './replace-types.js';
import type { ReplaceQuestion } from './request.js';
import { results, type SearcherThreads } from './results.js';

export async function* replacements(
  threads: SearcherThreads,
  pattern: unknown,
  replacement: Replacement,
  given: ReplaceOptions = {},
): AsyncGenerator<FileReplacement, void> {
  checkIsObject(given);
  const { write = false, ...options } = given;
  check(['string', 'function'].includes(typeof replacement), 'the replacement must be a string or a function');
  check(typeof write === 'boolean', 'write must be a boolean');
  check(!(write && Array.isArray(options.files)), 'write cannot go with files, which are not on disk');
  const text = typeof replacement === 'string' ? checkedText(replacement) : undefined;
  const call = { call: 'replace', pattern, options, replacement: { text, writes: write } } as const;
  yield* results<never, ReplaceQuestion, FileReplacement>(threads, call, {
    async *answer(question, warn) {
      if (question.kind === 'hits') return replaceEach(question.hits, replacement);
      const { change, toWrite } = question;
      try {
        if (toWrite) await writeFile(toWrite.file, toWrite.content);
      } catch (error) {
        return warn({ path: change.path, message: `not changed: ${describeError(error)}` });
      }
      yield change;
    },
  });
}

async function replaceEach(hits: readonly Hit[], replacement: Replacement): Promise<string[]> {
  const texts: string[] = [];
  for (const hit of hits) {
    // The function may change the hit.
    for (const match of [...hit.matches]) {
      texts.push(checkedText(typeof replacement === 'string' ? replacement : await replacement(match, hit)));
    }
  }
  return texts;
}

/** Anything but whole characters would reach the file as `undefined`, say, or as U+FFFD. */
function checkedText(text: unknown): string {
  check(typeof text === 'string', `the replacement function must return a string, not ${typeof text}`);
  check(text.isWellFormed(), 'the replacement holds half of a surrogate pair');
  return text;
}
