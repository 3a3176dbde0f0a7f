import { answerJobs } from '../src/schedule/threads/serve.js';
import { runUpdate } from '../src/watcher/index-update.js';

answerJobs(runUpdate);
