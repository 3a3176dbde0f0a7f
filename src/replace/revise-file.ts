import { InputError } from '../base/errors.js';
import type { Source } from '../input/receiver.js';
import { WINDOWS_1252 } from '../input/text/encodings.js';
import { detectEncoding } from '../input/text/guess.js';
import { type DetectedEncoding, endsLinesAtCr, isBinary } from '../input/text/head.js';
import type { Plan } from '../schedule/plan.js';
import { checkAssumedEncoding, unknownEncoding } from './encoding-check.js';
import { checkLineEnds, editCrLines } from './line-end-check.js';
import type { Revision } from './revision.js';
import { decodeStored, reviseStored } from './stored-text.js';
import type { TextEditor } from './text-editor.js';

const WESTERN: DetectedEncoding = { encoding: WINDOWS_1252, markLength: 0, isGuessed: true };

/** Works out the edits of one file's stored bytes. Throws an `InputError` if they could damage it. */
export function reviseFile(source: Source, bytes: Buffer, plan: Plan, editor: TextEditor): Revision {
  const detected = detectEncoding(bytes, source.isUtf8 ? { ...plan.input, encoding: 'UTF-8' } : plan.input);
  const { encoding } = detected;
  const editAs = (assumed: DetectedEncoding): Revision => editText(source, decodeStored(bytes, assumed), plan, editor);
  const edited = editAs(detected);
  const isStated = plan.input.encoding !== undefined || detected.markLength > 0 || /^UTF-(16|32)/.test(encoding);
  // Editors and web pages declare Latin-1 by default, whatever the text is.
  if (isStated || (detected.isDeclared && encoding !== WINDOWS_1252)) return reviseStored(bytes, detected, edited);

  // A detected encoding may be wrong, so only the edits on which it agrees with Windows-1252 are made.
  const isDetected = encoding !== 'UTF-8' && encoding !== WINDOWS_1252;
  const stored = isDetected ? reviseIfPossible(bytes, editAs(WESTERN)) : reviseStored(bytes, detected, edited);
  if (stored.count > 0 || edited.count > 0) checkAssumedEncoding(stored);
  if (isDetected && !decodeStored(stored.after, detected).equals(edited.after)) throw unknownEncoding();
  return stored;
}

function reviseIfPossible(bytes: Buffer, western: Revision): Revision {
  try {
    return reviseStored(bytes, WESTERN, western);
  } catch (error) {
    throw error instanceof InputError ? unknownEncoding() : error;
  }
}

function editText(source: Source, text: Buffer, { input, pattern }: Plan, editor: TextEditor): Revision {
  const edit = (content: Buffer): Revision => editor.edit(source, content);
  if (pattern.terminator === 0) return edit(text);
  if (isBinary(text, 'content') || text.includes(0)) throw new InputError('it is binary');
  if (input.detection === 'guess' && !editor.namesCr && endsLinesAtCr(text)) return editCrLines(text, edit);
  const edited = edit(text);
  if (input.encoding !== 'binary') checkLineEnds(edited, edit, editor.namesCr);
  return edited;
}
