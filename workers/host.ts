import { serveHost } from '../src/schedule/hosted/serve.js';
import { runSearch } from '../src/schedule/run.js';

export const serveHere = serveHost(runSearch);
