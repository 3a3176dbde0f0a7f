// The build makes one copy of this for each command and each worker, with `ENTRY_PART` filled in.
import { createPartLoader, restoreScript } from './parts.js';

declare const ENTRY_PART: string;

createPartLoader(__dirname, require, restoreScript)(ENTRY_PART);
