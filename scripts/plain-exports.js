// A plugin that gives each shared part a plain object of exports. The bundler writes a getter for each, which is slow to
// define at start-up and to call afterwards. Only an export that is reassigned would need one, and the linter forbids those.
const GETTER =
  /^Object\.defineProperty\(exports, ['"]([\w$]+)['"], \{\s+enumerable: true,\s+get: function ?\(\) \{\s+return ([\w$]+);\s+\}\s+\}\);$/gm;

/** A part that is required while it runs would hand out its exports before they are replaced. */
function requiresItself({ fileName, imports }, chunks) {
  const required = new Set(imports);
  for (const name of required) for (const next of chunks[name]?.imports ?? []) required.add(next);
  return required.has(fileName);
}

export const plainExports = {
  name: 'plain-exports',
  renderChunk(code, chunk, _, { chunks }) {
    const properties = [...code.matchAll(GETTER)].map(([, name, value]) => `${name}: ${value}`);
    const rest = code.replace(GETTER, '');
    const exportsOnlyGetters = properties.length > 0 && properties.length === chunk.exports.length;
    if (!exportsOnlyGetters || requiresItself(chunk, chunks)) return undefined;
    return `${rest}\nmodule.exports = { ${properties.join(', ')} };`;
  },
};
