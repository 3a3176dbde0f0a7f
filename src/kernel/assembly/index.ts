export { afterLastByte, copy, countByte, findByte, survey } from './bytes';
export { findEnd, findStart } from './dfa';
export { markKey, listOfKey } from './hashes';
export { listLinesByDfa } from './lanes';
export { listEveryLine, listLinesByFilter } from './lines';
export { findNeedle } from './needles';
export { printLines } from './print';
export { advanceColumn, copyPlain } from './render';
export { fromUtf16 } from './utf16';
