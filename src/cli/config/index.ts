// Configs are files of options. `find.ts` picks the files to read, `parse.ts` turns their lines into options, and
// `load.ts` follows includes. A `.ugrep` in the working directory may have come with a clone, so unless `trust.ts` says
// otherwise, `untrusted.ts` and `confine.ts` limit what its lines can do. `save.ts` writes a config.
// Only `find.ts` is needed at every start. The rest loads through this module, so that it is bundled as one file.
export { confineWalk } from './confine.js';
export { loadConfigs } from './load.js';
export { saveConfig } from './save.js';
export { permittedLines } from './untrusted.js';
