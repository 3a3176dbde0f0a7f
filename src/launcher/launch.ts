// The entry point of every command and worker thread.
//
// The launcher shortens start-up. The build splits the code into bundles, `dist/bundle-*.cjs`. After a first search,
// `warm-up.ts` saves V8's bytecode for each in the user's cache folder (`cache-folder.ts`), and from then on
// `bundle-loader.ts` runs them from that. The build makes one copy of this file for each entry point.
import { createBundleLoader, restoreScript } from './bundle-loader.js';
import { bytecodeFolder, saveBytecodeLater } from './cache-folder.js';

declare const ENTRY_BUNDLE: string;
declare const IS_COMMAND: boolean;
/** A hash of all the bundles. */
declare const BUILD_ID: string;

const cache = bytecodeFolder(BUILD_ID);
const scriptOf = (bundle: string): ReturnType<typeof restoreScript> => restoreScript(__dirname, cache, bundle);
const entry = scriptOf(ENTRY_BUNDLE);
if (IS_COMMAND && cache !== undefined && entry === undefined) process.once('exit', () => saveBytecodeLater(cache));

const load = createBundleLoader(__dirname, require, (bundle) => (bundle === ENTRY_BUNDLE ? entry : scriptOf(bundle)));
export default load(`./${ENTRY_BUNDLE}`);
