// Applies the rules for a source's first bytes.
import type { Kernel } from '../../kernel/kernel.js';
import type { InputSpec } from '../spec.js';
import { createDecoder, type Decoder } from './decoders.js';
import { encodingOfHead, isBinary, mayBeIso2022, mayEndLinesAtCr, SAMPLE_BYTES, type TextStage } from './detect.js';
import type { KernelConverter } from './kernel-converter.js';
import { endsLinesAtCr } from './line-ends.js';

/** A fixed amount, which fits a sample after any byte order mark, so that the size of chunks cannot sway the result. */
export const DECODED_HEAD_BYTES = SAMPLE_BYTES - 4;

/** Says whether a source is searched, from its first bytes as stored and as decoded. */
export type HeadTest = (stored: Buffer, decoded: Buffer) => boolean;

/** What a source's first bytes decide. */
export interface Head {
  readonly stage: TextStage;
  readonly markLength: number;
  /** Set together with `decode`. */
  readonly encoding: string | undefined;
  /** The encoding is a legacy one that no option has named. */
  readonly isGuessed: boolean;
  /** If set, it has consumed `DECODED_HEAD_BYTES` after the mark, and `text` is what it made of them. */
  readonly decode: Decoder | undefined;
  readonly text: Buffer;
  readonly binary: boolean;
  readonly endsLinesAtCr: boolean;
}

interface HeadOptions {
  readonly headTest: HeadTest | undefined;
  readonly converter: KernelConverter;
  readonly keepsCr: boolean;
}

/** Undefined if `headTest` rejects the source. A decoder may overwrite `bytes`. */
export function examineHead(
  bytes: Buffer,
  spec: InputSpec,
  { headTest, converter, keepsCr }: HeadOptions,
): Head | undefined {
  const detected = encodingOfHead(bytes, spec);
  const markLength = detected?.markLength ?? 0;
  const stored = markLength > 0 ? bytes.subarray(markLength) : bytes;
  const decode = detected && createDecoder(detected.encoding, converter);
  const text = decode ? Buffer.from(decode(stored.subarray(0, DECODED_HEAD_BYTES), false)) : stored;
  if (headTest?.(bytes, text) === false) return undefined;
  const binary = isBinary(text, spec.binaryRule, converter);
  const encoding = decode && detected.encoding;
  const guesses = spec.detection === 'guess';
  return {
    stage: detected === undefined && !binary ? 'ascii' : 'settled',
    markLength,
    encoding,
    isGuessed: guesses && encoding !== undefined && !encoding.startsWith('UTF'),
    decode,
    text,
    binary,
    endsLinesAtCr: guesses && !binary && !keepsCr && endsLinesAtCr(text),
  };
}

/** A quick test of first bytes in the kernel. If true, they are ASCII in which `examineHead` finds nothing of note. */
export function isPlainAscii(kernel: Kernel, from: number, to: number, { detection }: InputSpec): boolean {
  if (kernel.loops.classifyBytes(from, to) !== 0) return false;
  return detection !== 'guess' || !(mayEndLinesAtCr(kernel, from, to) || mayBeIso2022(kernel, from, to));
}
