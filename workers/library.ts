import { execute } from '../src/library/execute.js';
import type { Request } from '../src/library/request.js';
import { serveHost } from '../src/schedule/hosted/serve.js';

export const serveHere = serveHost<Request>((request, destination, hooks) =>
  execute(request, destination, hooks, process.env),
);
