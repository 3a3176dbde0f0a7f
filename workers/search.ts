import { Chain } from '../src/schedule/chain.js';
import { serve } from '../src/schedule/threads/serve.js';

serve(Chain.create);
