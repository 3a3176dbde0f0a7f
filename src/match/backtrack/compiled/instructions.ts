// The WebAssembly instructions that the generator uses, written as expressions: `add(at, 1)` is the code that leaves
// that sum on the stack. All values are 32-bit integers or vectors of 16 bytes.

/** The target of a branch: the end of a block, or the start of a loop. */
export type Label = symbol;

/** A branch holds the depth of its target, which module.ts works out from these. */
export type Marker = { readonly enters: Label | undefined } | { readonly depthOf: Label } | 'leaves';

/** Bytes of code, nested in any way. */
export type Code = readonly (number | Marker | Code)[];

/** Code that leaves one value, or a constant. */
export type Value = Code | number;

/** The code that reads a local variable. */
export type Local = readonly [opcode: number, index: number];

export const I32 = 0x7f;
const NO_RESULT = 0x40;
const SIMD = 0xfd;

/** LEB128, for a number that is not negative. */
export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

function code(value: Value): Code {
  return typeof value === 'number' ? [0x41, signed(value)] : value;
}

function operator(...opcode: number[]): (...operands: Value[]) => Code {
  return (...operands) => [operands.map(code), opcode];
}

function access(...opcode: number[]): (address: Value, offset?: number) => Code {
  return (address, offset = 0) => [code(address), opcode, 0, unsigned(offset)];
}

/** The locals of a function from `first` on, to take as many from as are needed. Its parameters come first. */
export function* locals(first = 0): Generator<Local, never> {
  for (let index = first; ; index++) yield [0x20, index];
}

export const set = ([, index]: Local, value: Value): Code => [code(value), 0x21, index];
/** Sets a local, and leaves its value. */
export const tee = ([, index]: Local, value: Value): Code => [code(value), 0x22, index];

export const isZero = operator(0x45);
export const equal = operator(0x46);
export const differ = operator(0x47);
export const less = operator(0x48);
export const greater = operator(0x4a);
export const atMost = operator(0x4c);
export const atLeast = operator(0x4e);
export const trailingZeros = operator(0x68);
export const add = operator(0x6a);
export const subtract = operator(0x6b);
export const multiply = operator(0x6c);
export const and = operator(0x71);
export const or = operator(0x72);
export const exclusiveOr = operator(0x73);
export const shiftRight = operator(0x76);
export const increase = (variable: Local, amount: Value): Code => set(variable, add(variable, amount));

export const load = access(0x28);
export const loadByte = access(0x2d);
export const store = (address: Value, value: Value, offset = 0): Code => [code(address), access(0x36)(value, offset)];

export const loadVector = access(SIMD, 0x00);
export const splat = operator(SIMD, 0x0f);
/** Looks each byte of the second vector up in the first. An index above 15 gives 0. */
export const swizzle = operator(SIMD, 0x0e);
export const vectorEqual = operator(SIMD, 0x23);
export const vectorDiffer = operator(SIMD, 0x24);
export const vectorAnd = operator(SIMD, 0x4e);
export const vectorOr = operator(SIMD, 0x50);
export const vectorShiftRight = operator(SIMD, 0x8d, 0x01);
/** The top bit of each byte, as the bits of an integer. */
export const bitmask = operator(SIMD, 0x64);

const open = (opcode: number, result: number, label?: Label): Code => [opcode, result, { enters: label }];
export const openBlock = (label: Label): Code => open(0x02, NO_RESULT, label);
export const CLOSE: Code = [0x0b, 'leaves'];
export const block = (label: Label, ...body: Code[]): Code => [openBlock(label), body, CLOSE];
export const when = (test: Value, ...body: Code[]): Code => [code(test), open(0x04, NO_RESULT), body, CLOSE];

export function choose(test: Value, yes: Value, no: Value): Code {
  return [code(test), open(0x04, I32), code(yes), 0x05, code(no), CLOSE];
}

export const branch = (label: Label): Code => [0x0c, { depthOf: label }];
export const branchIf = (condition: Value, label: Label): Code => [code(condition), 0x0d, { depthOf: label }];
export const branchByIndex = (index: Value, labels: readonly Label[]): Code => [
  code(index),
  0x0e,
  unsigned(labels.length - 1),
  labels.map((label) => ({ depthOf: label })),
];
export const call = (index: number, ...operands: Value[]): Code => [operands.map(code), 0x10, index];
export const finish = operator(0x0f);

/** Runs `body` again and again. A branch to `again` starts it anew. */
export function labelledLoop(again: Label, ...body: Code[]): Code {
  return [open(0x03, NO_RESULT, again), body, branch(again), CLOSE];
}

/** Runs `body` again and again, until it branches to `done`. */
export function loop(body: (done: Label, again: Label) => Code): Code {
  const [done, again] = [Symbol(), Symbol()];
  return block(done, labelledLoop(again, body(done, again)));
}
