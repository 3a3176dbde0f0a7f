import { SearchTask } from '../src/schedule/search-task.js';
import { serve } from '../src/schedule/threads/serve.js';

serve(SearchTask.create);
