import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'rolldown';

const ASSEMBLY = path.join('src', 'kernel', 'assembly');
const KERNEL_FLAGS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert', '--importMemory'];

const isPackage = (id) => !id.startsWith('.') && !id.startsWith('\0') && !path.isAbsolute(id);

function sourcesIn(folder) {
  if (!fs.existsSync(folder)) return [];
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'));
  return names.map((name) => path.join(folder, name)).sort();
}

/** Compiles the SIMD loops. The compiler takes seconds, so its result is kept by the hash of its input. */
async function buildKernel() {
  const hash = createHash('sha256').update(KERNEL_FLAGS.join());
  for (const file of sourcesIn(ASSEMBLY)) hash.update(fs.readFileSync(file));
  const cached = `.cache/kernel-${hash.digest('hex').slice(0, 16)}.wasm`;
  if (!fs.existsSync(cached)) {
    const { main } = await import('assemblyscript/asc');
    const { error, stderr } = await main([path.join(ASSEMBLY, 'index.ts'), ...KERNEL_FLAGS, '--outFile', cached]);
    if (error) throw new Error(`The kernel does not compile:\n${stderr}`);
  }
  fs.copyFileSync(cached, 'dist/kernel.wasm');
}

/** The shipped form: CommonJS, which starts faster, with each `import()` in a file of its own. */
async function buildBundles() {
  const entries = (folder, suffix) => sourcesIn(folder).map((file) => [path.basename(file, '.ts') + suffix, file]);
  const commands = entries('src/bin', '');
  const library = fs.existsSync('src/index.ts') ? [['index', 'src/index.ts']] : [];
  const input = Object.fromEntries([...commands, ...entries('workers', '-worker'), ...library]);
  if (Object.keys(input).length === 0) return;
  await build({
    input,
    platform: 'node',
    external: isPackage,
    output: { dir: 'dist', format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: 'part-[name].cjs' },
  });
  for (const [name] of commands) fs.chmodSync(`dist/${name}.cjs`, 0o755);
}

/** One ES module for each source file, for the tests to import. */
async function buildModules() {
  await build({
    input: sourcesIn('src').filter((file) => !file.startsWith(ASSEMBLY) && !file.endsWith('.d.ts')),
    platform: 'node',
    external: isPackage,
    treeshake: false,
    output: { dir: 'build', format: 'esm', preserveModules: true, preserveModulesRoot: 'src' },
  });
}

/** The man page comes from the option table, so the modules must have been built. */
async function buildManPages() {
  const { manPage } = await import('../build/cli/help/manual.js');
  for (const name of ['ugrep', 'ug']) fs.writeFileSync(`dist/${name}.1`, manPage());
}

export async function buildAll() {
  for (const folder of ['build', 'dist']) fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync('dist');
  await Promise.all([buildKernel(), buildBundles(), buildModules().then(buildManPages)]);
}
