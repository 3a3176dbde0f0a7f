// Exports what `warm-up.ts` needs to run searches inside the bundled code.
export { runCommand } from '../cli/command.js';
export { processInvocation } from '../cli/process-invocation.js';
