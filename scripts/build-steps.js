import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'rolldown';
import { isolatedDeclarationSync } from 'rolldown/experimental';
import { buildBundles } from './bundles.js';
import { buildEmbedded } from './embed.js';
import { isPackage, sourcesIn } from './sources.js';

const ASSEMBLY = path.join('src', 'kernel', 'assembly');
const ASSEMBLY_FLAGS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert', '--importMemory'];

/** Compiling takes seconds, so the result is cached under a hash of the sources. */
async function buildKernel() {
  const hash = createHash('sha256').update(ASSEMBLY_FLAGS.join());
  for (const file of sourcesIn(ASSEMBLY)) hash.update(fs.readFileSync(file));
  const cached = `.cache/kernel-${hash.digest('hex').slice(0, 16)}.wasm`;
  if (!fs.existsSync(cached)) {
    const { main } = await import('assemblyscript/asc');
    const { error, stderr } = await main([path.join(ASSEMBLY, 'index.ts'), ...ASSEMBLY_FLAGS, '--outFile', cached]);
    if (error) throw new Error(`The kernel does not compile:\n${stderr}`);
  }
  fs.copyFileSync(cached, 'dist/kernel.wasm');
}

/** One ES module for each source file, for the tests to import. */
async function buildModules() {
  await build({
    input: sourcesIn('src').filter((file) => path.dirname(file) !== ASSEMBLY && !file.endsWith('.d.ts')),
    platform: 'node',
    external: isPackage,
    treeshake: false,
    output: { dir: 'build', format: 'esm', preserveModules: true, preserveModulesRoot: 'src' },
  });
}

/** Writes the `.d.ts` of a module and of those that it imports. Isolated declarations need no slow type check. */
function writeDeclarations(module, preamble = '') {
  const target = path.join('dist/types', `${module}.d.ts`);
  if (fs.existsSync(target)) return;
  const source = path.join('src', `${module}.ts`);
  const { code, errors } = isolatedDeclarationSync(source, fs.readFileSync(source, 'utf8'));
  if (errors.length > 0) throw new Error(`${source} cannot be declared: ${errors[0].message}`);
  fs.mkdirSync(path.dirname(target), { recursive: true });
  fs.writeFileSync(target, preamble + code);
  for (const [, other] of code.matchAll(/ from "(\..*)\.js"/g))
    writeDeclarations(path.join(path.dirname(module), other));
}

/** The library is one CommonJS module, which `import` can load too, so its types are CommonJS as well. */
function buildTypes() {
  writeDeclarations('index', '/// <reference lib="es2018" />\n/// <reference lib="esnext.disposable" />\n');
  fs.writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n');
}

/** The man page comes from the option table, so the modules must have been built. */
async function buildManPages() {
  const { manPage } = await import('../build/cli/help/manual.js');
  for (const name of ['ugrep', 'ug']) fs.writeFileSync(`dist/${name}.1`, manPage());
}

export async function buildAll() {
  for (const folder of ['build', 'dist']) fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync('dist');
  buildTypes();
  // unpdf has pdf.js without the character maps that East Asian PDFs name. Their licence is among them.
  fs.cpSync('node_modules/pdfjs-dist/cmaps', 'dist/cmaps', { recursive: true });
  await Promise.all([buildKernel(), buildBundles(), buildModules().then(buildManPages)]);
  await buildEmbedded();
}
