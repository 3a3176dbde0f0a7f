// Writes the binary form of a WebAssembly module that imports its memory.
import { type Code, I32, type Label, unsigned } from './instructions.js';

/** A function that takes and returns 32-bit integers. The module's functions are numbered in order, imports first. */
export interface Signature {
  readonly name: string;
  readonly parameters: number;
}

export interface Definition extends Signature {
  /** How many more locals follow the parameters. */
  readonly locals: number;
  /** It must end by `finish`. */
  readonly body: Code;
}

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 } as const;
const Kind = { function: 0, memory: 2 } as const;
const FUNCTION_TYPE = 0x60;
const UNREACHABLE = 0x00;
const END = 0x0b;

/** The memory and the `imports` come from the object `env`. Each of the `definitions` is exported. */
export function encodeModule(imports: readonly Signature[], definitions: readonly Definition[]): Uint8Array {
  const imported = imports.map(({ name }, index) => [text('env'), text(name), Kind.function, index]);
  const memory = [text('env'), text('memory'), Kind.memory, 0, 0];
  const bodies = definitions.map(({ locals, body }) => sized([list([[locals, I32]]), body, UNREACHABLE, END]));
  const typeNumbers = definitions.map((_, index) => [imports.length + index]);
  const exported = definitions.map(({ name }, index) => [text(name), Kind.function, imports.length + index]);
  const sections = [
    section(Section.types, [...imports, ...definitions].map(typeOf)),
    section(Section.imports, [...imported, memory]),
    section(Section.functions, typeNumbers),
    section(Section.exports, exported),
    section(Section.code, bodies),
  ];
  return Uint8Array.from(bytesOf([HEADER, sections]));
}

function typeOf({ parameters }: Signature): Code {
  return [FUNCTION_TYPE, list(Array.from({ length: parameters }, () => [I32])), list([[I32]])];
}

function section(id: number, entries: readonly Code[]): Code {
  return [id, sized(list(entries))];
}

function list(entries: readonly Code[]): Code {
  return [unsigned(entries.length), entries];
}

function text(ascii: string): Code {
  return sized([...Buffer.from(ascii)]);
}

function sized(code: Code): Code {
  const bytes = bytesOf(code);
  return [unsigned(bytes.length), bytes];
}

function bytesOf(code: Code): number[] {
  const bytes: number[] = [];
  const open: (Label | undefined)[] = [];
  const write = (item: Code[number]): void => {
    if (typeof item === 'number') bytes.push(item);
    else if (item === 'leaves') open.pop();
    else if ('length' in item) item.forEach(write);
    else if ('enters' in item) open.push(item.enters);
    else bytes.push(...unsigned(open.length - 1 - open.lastIndexOf(item.depthOf)));
  };
  write(code);
  return bytes;
}
