import { IndexTask } from '../src/indexer/task.js';
import { serve } from '../src/schedule/threads/serve.js';

serve(IndexTask.create);
