import { bytesOf } from '../../base/os-string.js';
import { JUMP_UNLESS_LESS, MATCH_START, RETURN, ZERO } from '../../kernel/assembly/template-layout.js';
import { isSequence, type Operation, type Piece, type Text } from './template.js';

/** It prints its texts, and then does its operation. */
export interface Instruction extends Required<Pick<Operation, 'code' | 'first' | 'second' | 'width' | 'margin'>> {
  readonly texts: readonly (Uint8Array | Exclude<Text, string>)[];
  readonly quoting: Operation['quoting'];
  readonly step: Operation['step'];
  /** The index of the instruction to jump to. */
  target: number;
}

export interface Program {
  /** The last one returns. */
  readonly instructions: readonly Instruction[];
  /** The highest group that it refers to. */
  readonly groups: number;
}

/** Zero is never less than itself. */
const JUMP: Operation = { code: JUMP_UNLESS_LESS };

export function compile(whole: Piece): Program {
  const instructions: Instruction[] = [];
  let texts: Text[] = [];
  let highest = MATCH_START;
  const emit = ({
    code,
    first = ZERO,
    second = ZERO,
    width = 0,
    margin = 0,
    quoting,
    step,
  }: Operation): Instruction => {
    const encoded = texts.map((text) => (typeof text === 'string' ? bytesOf(text) : text));
    const instruction = { texts: encoded, code, first, second, width, margin, quoting, step, target: 0 };
    instructions.push(instruction);
    texts = [];
    highest = Math.max(highest, first, second);
    return instruction;
  };
  const land = (jump: Instruction): void => {
    if (texts.length > 0) emit(JUMP).target = instructions.length;
    jump.target = instructions.length;
  };
  const addText = (text: Text): void => {
    const last = texts.at(-1);
    if (typeof text === 'string' && typeof last === 'string') texts[texts.length - 1] = last + text;
    else if (text !== '') texts.push(text);
  };
  const add = (piece: Piece): void => {
    if (typeof piece !== 'object') return addText(piece);
    if (isSequence(piece)) return piece.forEach(add);
    const instruction = emit(piece);
    if (piece.ifTrue === undefined) return;
    add(piece.ifTrue);
    if (!piece.ifFalse) return land(instruction);
    const exit = emit(JUMP);
    land(instruction);
    add(piece.ifFalse);
    land(exit);
  };
  add(whole);
  emit({ code: RETURN });
  return { instructions, groups: (highest - MATCH_START) >> 3 };
}
