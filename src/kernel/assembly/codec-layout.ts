// What the codecs' loops share with `input/codecs`.

/** Why `decodeLzma` has stopped. */
export const LZMA_GOES_ON = 0;
export const LZMA_END_MARK = 1;
export const LZMA_OVERRUN = 2;
export const LZMA_BAD_DISTANCE = 3;
