// The kernel's loops, in AssemblyScript. `../loops.ts` documents each export, and layout.ts the tables that they read.
//
// needles.ts runs the scanners (probes, nibbles, hashes, shapes), which find candidate positions. dfa.ts and lanes.ts
// run the DFA. lines.ts combines the two to list matching lines, and spans.ts to list matches. print-spans.ts prints
// either list by a template. The other files serve decoding and output.

export { afterLastByte, copy, countByte, findByte, classifyBytes } from './bytes';
export { decodeAt, decodeBefore, encodedLength } from './characters';
export { prepareCrc64, updateCrc64 } from './codec-crc64';
export { decodeLz4 } from './codec-lz4';
export { decodeLzma, lzmaInput, lzmaOutcome, startLzmaModel, startLzmaRange } from './codec-lzma';
export { findEnd, findStart } from './dfa';
export { emptyLines } from './empty-lines';
export { markGrams } from './grams';
export { markKey, listOfKey } from './hashes';
export { listLinesByDfa } from './lanes';
export { blank, findCloser, skipBlanks } from './lex';
export { listEveryLine, listLinesByFilter } from './lines';
export { findNeedle } from './needles';
export { countLinesOfSpans, printLines, printSpans } from './print-spans';
export { advanceColumn } from './numbers';
export { printQuoted } from './quote';
export { listNeedles, listSpans, listSpansInLines } from './spans';
