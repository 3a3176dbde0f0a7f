import { InputError } from '../base/errors.js';
import type { Source } from '../input/receiver.js';
import { detectEncoding, isBinary } from '../input/text/detect.js';
import type { Plan } from '../schedule/plan.js';
import { checkAssumedEncoding } from './encoding-check.js';
import { checkLineEnds } from './line-end-check.js';
import type { Revision } from './revision.js';
import { decodeStored, reviseStored } from './stored-text.js';
import type { TextEditor } from './text-editor.js';

/** Works out the edits of one file's stored bytes. Throws an `InputError` if they could damage it. */
export function reviseFile(source: Source, bytes: Buffer, { input, pattern }: Plan, editor: TextEditor): Revision {
  const detected = detectEncoding(bytes, input);
  const text = decodeStored(bytes, detected);
  const hasLines = pattern.terminator !== 0;
  if (hasLines && (isBinary(text, 'content') || text.includes(0))) throw new InputError('it is binary');

  const edit = (content: Buffer): Revision => editor.edit(source, content);
  const edited = edit(text);
  if (hasLines && input.encoding !== 'binary') checkLineEnds(edited, edit, editor.namesCr);
  const stored = reviseStored(bytes, detected, edited);
  const isEncodingKnown =
    input.encoding !== undefined || detected.markLength > 0 || detected.encoding.startsWith('UTF-16');
  if (!isEncodingKnown && stored.count > 0) checkAssumedEncoding(stored);
  return stored;
}
