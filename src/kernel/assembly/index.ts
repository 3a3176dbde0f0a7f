export { afterLastByte, copy, countByte, findByte, survey } from './bytes';
