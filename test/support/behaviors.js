import { GNU_BEHAVIOR } from '../../build/options/behaviors/gnu.js';
import { PCREGREP_BEHAVIOR } from '../../build/options/behaviors/pcregrep.js';
import { UGREP_BEHAVIOR } from '../../build/options/behaviors/ugrep.js';

/** Each dialect's row, by the name that a test's table gives it. */
export const BEHAVIORS = { ugrep: UGREP_BEHAVIOR, gnu: GNU_BEHAVIOR, pcregrep: PCREGREP_BEHAVIOR };
