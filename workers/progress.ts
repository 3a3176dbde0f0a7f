import { workerData } from 'node:worker_threads';
import { eraseOnInterrupt } from '../src/cli/progress-line.js';

eraseOnInterrupt(workerData as Int32Array);
