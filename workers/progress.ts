import { workerData } from 'node:worker_threads';
import { ProgressLine } from '../src/cli/progress-line.js';

new ProgressLine(workerData as SharedArrayBuffer).eraseOnInterrupt();
