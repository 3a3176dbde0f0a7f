import { Indexer } from '../src/index/build/indexer.js';
import type { UpdateJob } from '../src/index/watch/index-update.js';
import { answerJobs } from '../src/schedule/threads/serve.js';

answerJobs(async ({ plan, temporaryPath, port }: UpdateJob) => {
  port.postMessage(await new Indexer(plan).update(temporaryPath));
});
