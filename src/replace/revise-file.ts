import { isUtf8 } from 'node:buffer';
import { InputError } from '../base/errors.js';
import type { Source } from '../input/receiver.js';
import { codePage } from '../input/text/decoders.js';
import { WINDOWS_1252 } from '../input/text/encodings.js';
import { detectEncoding } from '../input/text/guess.js';
import { endsLinesAtCr, isBinary } from '../input/text/head.js';
import type { Plan } from '../schedule/plan.js';
import { checkEditsAreAscii, checkNotIso2022, checkSplitsNoCharacter } from './encoding-check.js';
import { checkLineEnds, editCrLines } from './line-ends.js';
import type { Revision } from './revision.js';
import { decodeStored, reviseStored } from './stored-text.js';
import type { TextEditor } from './text-editor.js';

/** Works out the edits of one file's stored bytes. Throws an `InputError` if they could damage it. */
export async function reviseFile(source: Source, bytes: Buffer, plan: Plan, editor: TextEditor): Promise<Revision> {
  const input = source.isUtf8 ? { ...plan.input, encoding: 'UTF-8' } : plan.input;
  const detected = detectEncoding(bytes, input);
  const { encoding, markLength, isDeclared } = detected;
  const edited = await editText(source, decodeStored(bytes, detected), plan, editor);
  const isStated = input.encoding !== undefined || markLength > 0 || /^UTF-(16|32)/.test(encoding);
  if (!isStated && edited.count > 0) checkNotIso2022(bytes);
  if (isStated || isUtf8(bytes)) return reviseStored(bytes, detected, edited);

  if (!isDeclared) checkEditsAreAscii(edited);
  const stored = reviseStored(bytes, detected, edited);
  // Editors and web pages declare Latin-1 by default, whatever the text is.
  if (!isDeclared || encoding === WINDOWS_1252) checkSplitsNoCharacter(stored, codePage(encoding) !== undefined);
  return stored;
}

async function editText(
  source: Source,
  text: Buffer,
  { input, pattern, select }: Plan,
  editor: TextEditor,
): Promise<Revision> {
  const edit = (content: Buffer): Promise<Revision> => editor.edit(source, content);
  if (pattern.terminator === 0) return edit(text);
  if (isBinary(text, 'content') || text.includes(0)) throw new InputError('it is binary');
  if (input.detection === 'guess' && !editor.namesCr && endsLinesAtCr(text)) return editCrLines(text, edit);
  const edited = await edit(text);
  if (input.encoding !== 'binary') checkLineEnds(edited, select, editor.namesCr);
  return edited;
}
