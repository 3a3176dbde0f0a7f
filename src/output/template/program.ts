import { bytesOf } from '../../base/os-string.js';
import type { Source } from '../../input/receiver.js';
import { JUMP_UNLESS_LESS, MATCH_START, RETURN, ZERO } from '../../kernel/assembly/template-layout.js';
import { isSequence, type Operation, type Piece, type Text, textFor } from './template.js';

/** It prints its text, and then does its operation. */
export interface Instruction extends Required<Pick<Operation, 'code' | 'first' | 'second' | 'width' | 'margin'>> {
  readonly text: Text;
  /** The text for the source that `fillTexts` was last given. */
  bytes: Uint8Array;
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
  source: Source | undefined;
}

/** Zero is never less than itself. */
const JUMP: Operation = { code: JUMP_UNLESS_LESS };
const NO_BYTES = Buffer.of();

function joinTexts(first: Text, second: Text): Text {
  if (typeof first === 'string' && typeof second === 'string') return first + second;
  if (first === '' || second === '') return first || second;
  return (source) => textFor(first, source) + textFor(second, source);
}

export function fillTexts(program: Program, source: Source): void {
  program.source = source;
  for (const each of program.instructions) if (typeof each.text === 'function') each.bytes = bytesOf(each.text(source));
}

export function compile(whole: Piece): Program {
  const instructions: Instruction[] = [];
  let text: Text = '';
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
    const bytes = typeof text === 'string' && text !== '' ? bytesOf(text) : NO_BYTES;
    const instruction = { text, bytes, code, first, second, width, margin, quoting, step, target: 0 };
    instructions.push(instruction);
    text = '';
    highest = Math.max(highest, first, second);
    return instruction;
  };
  const land = (jump: Instruction): void => {
    if (text !== '') emit(JUMP).target = instructions.length;
    jump.target = instructions.length;
  };
  const add = (piece: Piece): void => {
    if (typeof piece !== 'object') return void (text = joinTexts(text, piece));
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
  return { instructions, groups: (highest - MATCH_START) >> 3, source: undefined };
}
