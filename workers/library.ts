import { execute } from '../src/library/execute.js';
import type { Request, RipgrepRequest } from '../src/library/request.js';
import { serveHost } from '../src/schedule/hosted/serve.js';

export const serveHere = serveHost<Request | RipgrepRequest>(async (request, output, hooks) => {
  if (request.call !== 'spawnRg') return execute(request, output, hooks, process.env);
  const { args, cwd, environment, watcher } = request;
  const { runCommand } = await import('../src/cli/in-process.js');
  return runCommand({
    program: 'rg',
    args,
    surroundings: { cwd, environment },
    output,
    errors: hooks.errors,
    errorsReachTerminal: () => false,
    hooks: { ...hooks, opened: undefined },
    watcher,
  });
});
