// Makes `dist/embedded.cjs`, the copy of the library that runs inside a user's bundle. src/launcher/embedded loads it.
// It holds all that the library and the workers can import, dependencies included, and the package's data files.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import { build } from 'rolldown';
import { builtInRequire, entriesIn, LIBRARY, WITHOUT_FETCH } from './bundles.js';
import { isBuiltIntoDist } from './sources.js';

const CACHE = '.cache/embedded';
/** What is cached also depends on this script, and names files by their absolute paths. */
const RECIPE = import.meta.url + fs.readFileSync(new URL(import.meta.url), 'utf8');
/** The highest quality makes the copy a tenth smaller, but takes many seconds. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } };

/** Users see the names of the errors' classes. */
const CLASS_NAMES = { class: true, function: false };

/** Returns the files as `{ name, code, moduleIds }`. */
async function compile(input, plugins, output) {
  const result = await build({
    input,
    platform: 'node',
    plugins,
    transform: WITHOUT_FETCH,
    write: false,
    onLog(level, log, report) {
      // A dependency may name packages that it can do without.
      if (!log.id?.includes('node_modules')) report(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log);
    },
    output: {
      format: 'cjs',
      entryFileNames: '[name].cjs',
      chunkFileNames: 'bundle-[name].cjs',
      dynamicImportInCjs: false,
      comments: false,
      minify: { compress: { keepNames: CLASS_NAMES }, mangle: { keepNames: CLASS_NAMES } },
      ...output,
    },
  });
  return result.output.map(({ fileName, code, moduleIds }) => ({ name: `dist/${fileName}`, code, moduleIds }));
}

/** The packages that these files name in calls of `loadPackage`. */
function lazyPackagesOf(chunks) {
  const sources = chunks.flatMap(({ moduleIds }) => moduleIds).filter((id) => id.endsWith('.ts'));
  const calls = sources.flatMap((id) => [...fs.readFileSync(id, 'utf8').matchAll(/loadPackage\('(?!node:)(.+?)'\)/g)]);
  return [...new Set(calls.map(([, name]) => name))];
}

/** Makes the file in which `loadPackage` looks for a package first. The installed package gets it too, if it needs it. */
async function compilePackage(id) {
  const entry = {
    name: 'entry',
    resolveId: { filter: { id: /^\0entry$/ }, handler: (name) => name },
    load: { filter: { id: /^\0entry$/ }, handler: () => `export default require(${JSON.stringify(id)});` },
  };
  const make = async () => JSON.stringify(await compile('\0entry', [entry], { codeSplitting: false }));
  const [chunk] = JSON.parse(await cached([id, fs.readFileSync('package-lock.json'), RECIPE], make));
  const name = `dist/package-${encodeURIComponent(id)}.cjs`;
  if (isBuiltIntoDist(id)) fs.writeFileSync(name, chunk.code);
  return { ...chunk, name };
}

function dataFiles() {
  const besideCode = fs.readdirSync('dist').filter((name) => !/\.(cjs|1|txt)$/.test(name));
  const within = (folder) => fs.readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);
  return [...besideCode.map((name) => `dist/${name}`), ...within('dist/cmaps'), ...within('patterns'), 'package.json']
    .filter((file) => fs.statSync(file).isFile())
    .map((file) => [file.replaceAll(path.sep, '/'), fs.readFileSync(file)]);
}

/** Returns the text that `make` made for these inputs in an earlier build, or makes it now. */
async function cached(inputs, make) {
  const hash = inputs.reduce((sum, input) => sum.update(input), createHash('sha256'));
  const file = path.join(CACHE, hash.digest('hex').slice(0, 16));
  fs.mkdirSync(CACHE, { recursive: true });
  if (!fs.existsSync(file)) fs.writeFileSync(file, await make());
  return fs.readFileSync(file, 'utf8');
}

async function pack([name, content]) {
  const compress = () => brotliCompressSync(content, BROTLI).toString('base64');
  return [name, content.length < 100_000 ? compress() : await cached([content, RECIPE], compress)];
}

/** The copy holds other projects' code, so their licences must come with it. */
function licencesOf(chunks) {
  const folderOf = (id) => /^.*node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(id)?.[0] ?? [];
  const folders = new Set(chunks.flatMap((chunk) => chunk.moduleIds.flatMap(folderOf)));
  // unpdf holds a build of pdf.js, without its licence.
  const notices = [...folders, 'node_modules/pdfjs-dist'].map((folder) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
    const texts = files.map((file) => fs.readFileSync(path.join(folder, file), 'utf8').trim());
    return [`==== ${name} ${version} (${license})`, ...texts].join('\n\n');
  });
  notices.push(`==== the character maps of pdfjs-dist\n\n${fs.readFileSync('dist/cmaps/LICENSE', 'utf8').trim()}`);
  return `${notices.sort().join('\n\n')}\n`;
}

/** Takes the data files from `dist`, so they must have been built. */
export async function buildEmbedded() {
  const entries = Object.fromEntries([[LIBRARY, 'src/index.ts'], ...entriesIn('workers', '-worker')]);
  const [[loader], bundles] = await Promise.all([
    compile('src/launcher/embedded/loader.ts', [], { minify: false }),
    compile(entries, [builtInRequire]),
  ]);
  const chunks = [...bundles, ...(await Promise.all(lazyPackagesOf(bundles).map(compilePackage)))];
  const files = [...chunks.map(({ name, code }) => [name, code]), ...dataFiles()];
  const embedded = {
    loader: `(function (exports, require) {${loader.code}\nreturn exports;})`,
    files: Object.fromEntries(await Promise.all(files.map(pack))),
  };
  const banner = '/*! ugrep-ts (MIT) and its dependencies, whose licences are in ugrep-ts/dist/licenses.txt */';
  fs.writeFileSync('dist/embedded.cjs', `${banner}\nmodule.exports = ${JSON.stringify(embedded, null, 1)};\n`);
  fs.writeFileSync('dist/licenses.txt', licencesOf(chunks));
}
