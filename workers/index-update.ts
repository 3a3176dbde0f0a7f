import { answerJobs } from '../src/schedule/threads/serve.js';
import { runUpdate } from '../src/index/watch/index-update.js';

answerJobs(runUpdate);
