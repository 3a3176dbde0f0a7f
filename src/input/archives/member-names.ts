import { bytesOf } from '../../base/os-string.js';
import { createDecoder } from '../text/decoders.js';
import { guessEncodingOfLines } from '../text/guess.js';
import type { EncodingOptions } from '../text/head.js';

/** Enough to tell the encoding. */
const MAX_SAMPLED_NAMES = 64;

/**
 * Decodes the names of one archive, which share one encoding. A name comes as `stringOf` makes it, which keeps bytes that are
 * not UTF-8.
 */
export class NameDecoder {
  readonly #spec: EncodingOptions;
  readonly #samples: string[] = [];
  #guess: string | undefined;

  constructor(spec: EncodingOptions) {
    this.#spec = spec;
  }

  /** Counts a name toward the guess. */
  sample(name: string): void {
    if (name.isWellFormed() || this.#samples.length === MAX_SAMPLED_NAMES) return;
    // The ASCII of a folder or an extension says nothing of the language.
    this.#samples.push(name.replace(/^[ -~]*\/|\.\w+$/g, ''));
    this.#guess = undefined;
  }

  /** `fallback` is the encoding that the format prescribes. Without one, a name that is not decoded keeps its bytes. */
  decode(name: string, fallback?: string): string {
    if (name.isWellFormed()) return name;
    if (this.#spec.detection === 'guess') this.#guess ??= guessEncodingOfLines(this.#samples, fallback).encoding;
    const texts = [this.#spec.encoding, this.#guess, fallback].map(
      (encoding) => encoding && decodeName(name, encoding),
    );
    return texts.find(Boolean) ?? name;
  }
}

/** Undefined if the name is not valid in the encoding. */
function decodeName(name: string, encoding: string): string | undefined {
  const text = createDecoder(encoding)?.(bytesOf(`a/${name}`), true).toString();
  // An encoding that changes ASCII, such as UTF-16, was given for the contents alone.
  return text?.startsWith('a/') && !text.includes('\ufffd') ? text.slice(2) : undefined;
}
