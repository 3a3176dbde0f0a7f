// The names that the parts of a generated module share: its functions, and the locals and labels of its `find`.
import { locals } from './instructions.js';
import type { Signature } from './module.js';

/** The first three are the kernel's, and `CompiledProgram` has the other two. */
export const IMPORTS: readonly Signature[] = [
  { name: 'decodeAt', parameters: 1 },
  { name: 'decodeBefore', parameters: 2 },
  { name: 'encodedLength', parameters: 1 },
  { name: 'classify', parameters: 2 },
  { name: 'perform', parameters: 6 },
];

/** The number of each function: the imports, and then those that the module defines. */
export const Functions = {
  decodeAt: 0,
  decodeBefore: 1,
  encodedLength: 2,
  classify: 3,
  perform: 4,
  consumeWide: 5,
  find: 6,
} as const;

/** What `find` returns. Any other result means that it gave up, and is where the interpreter must go on. */
export const NO_MATCH = 0;
export const MATCH = 1;

/** What `perform` returns when its step has read up to the end of a subject that may go on. */
export const UNDECIDED = -2;

export const FIND_PARAMETERS = 4;
export const FIND_LOCALS = 13;

/** The parameters of `find`: the subject, where the search starts, and where the match must end, or 0. */
export const [start, end, from, requiredEnd] = locals();
/** Where the attempt began, the position, and the position up to which it may consume. */
export const [origin, at, limit] = locals(4);
/** The tops of the two stacks, and as in `MachineState`. */
export const [choices, trail, bound] = locals(7);
/** The number of the step that `DISPATCH` goes to, the work that is left, and the end of the longest match so far. */
export const [resumeAt, fuel, bestEnd] = locals(10);
/** These hold nothing from one step to the next. */
export const [byte, count, first, second] = locals(13);

/** Resumes the latest choice. */
export const BACKTRACK = Symbol();
/** Goes to the step `resumeAt`, if there is still fuel and room on the stacks. Every loop of steps passes here. */
export const DISPATCH = Symbol();
/** The attempt has no choice left. */
export const ATTEMPT_FAILED = Symbol();
/** Starts an attempt at `origin`, or at the next place that can match. */
export const NEXT_ATTEMPT = Symbol();
/** These three end the search. */
export const FOUND = Symbol();
export const SEARCH_FAILED = Symbol();
export const GIVE_UP = Symbol();
