import { createIndexTask } from '../src/index/build/task.js';
import { serve } from '../src/schedule/threads/serve.js';

serve(createIndexTask);
