// The commands for those that run them inside their own process: `spawnRg`, and the launcher's warm-up.
export { runCommand } from './command.js';
export { processInvocation } from './process-invocation.js';
