// The entry point of every command and worker thread.
//
// The launcher shortens start-up. The build splits the bundled code into parts, `dist/part-*.cjs`; `warm-up.ts` saves
// V8's bytecode for each; and `bundle-loader.ts` runs the parts from that bytecode. The build makes one copy of this
// file for each entry point, with `ENTRY_PART` filled in.
import { createPartLoader, restoreScript } from './bundle-loader.js';

declare const ENTRY_PART: string;

export default createPartLoader(__dirname, require, restoreScript)(ENTRY_PART);
