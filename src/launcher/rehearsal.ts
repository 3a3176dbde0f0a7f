// The way into the bundle for `warm-up.ts`.
export { runCommand } from '../cli/command.js';
export { processInvocation } from '../cli/process-invocation.js';
