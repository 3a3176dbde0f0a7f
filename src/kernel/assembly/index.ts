export { afterLastByte, copy, countByte, findByte, survey } from './bytes';
export { findEnd, findStart } from './dfa';
export { listLinesByDfa } from './lanes';
export { listEveryLine, listLinesByNeedle } from './lines';
export { findNeedle, hashAt } from './needles';
export { printLines } from './print';
export { advanceColumn, copyPlain } from './render';
export { fromUtf16 } from './utf16';
