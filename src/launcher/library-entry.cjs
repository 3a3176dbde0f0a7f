// What `import` and `require` of the package load, as `dist/index.cjs`. It chooses between the installed library and the
// embedded one (see embedded/), and is all that a user's bundler has to understand. So it is plain CommonJS, and the
// build only adds the list of exports to it.
'use strict';

/** Undefined inside a bundle, whose modules have no file names, or if a tool has copied only the files that it can trace. */
function loadInstalled(self) {
  if (typeof self.filename !== 'string') return undefined;
  const file = self.filename.replace(/[^/\\]*$/, 'ugrep-library.cjs');
  // A bundler does not follow this call, as it would a plain `require`.
  return require('node:fs').existsSync(file) ? self.require(file) : undefined;
}

function loadEmbedded() {
  const embedded = require('./embedded.cjs');
  // In an ES module, esbuild has no `require` for Node's own modules. `getBuiltinModule` is there from Node 20.16.
  const requireBuiltIn = process.getBuiltinModule ?? require('node:module').createRequire(process.execPath);
  const runLoader = requireBuiltIn('node:vm').runInThisContext(embedded.loader);
  return runLoader({}, requireBuiltIn).loadLibrary(embedded);
}

module.exports = loadInstalled(module) ?? loadEmbedded();
