// The memory of the inflater, and its results. JavaScript and WebAssembly both read this file.

/** The packed bytes are read to here, piece by piece. The tables lie below. */
export const INPUT = 32768;
export const INPUT_BYTES = 65536;
/** Each input must go on this far after its stream, since bits are loaded ahead. */
export const LOOKAHEAD_BYTES = 16;
export const OUTPUT = 131072;
/** A copy may overwrite this much after the output. */
export const OVERRUN_BYTES = 512;
export const DAMAGED = -1;
