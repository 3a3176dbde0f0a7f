// npm runs this before it packs the checkout, and when it installs the package from git.
import fs from 'node:fs';
import path from 'node:path';

/**
 * To prepare a git URL, npm runs a second `npm install` in a temporary clone. Under `npm install -g` that one is global
 * too: it fetches no dev dependencies, moves aside the folder that the first is filling, and puts a link to the clone
 * in its place. The clone is deleted soon after, so the folder has to be put back.
 */
function undoGlobalLink() {
  const { npm_config_global, npm_config_global_prefix, npm_package_name, _PACOTE_NO_PREPARE_ } = process.env;
  if (npm_config_global !== 'true' || _PACOTE_NO_PREPARE_ === undefined) return;
  const modules = path.join(npm_config_global_prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const installed = path.join(modules, npm_package_name);
  const isLink = fs.lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || fs.realpathSync(installed) !== fs.realpathSync('.')) return;

  fs.unlinkSync(installed);
  const movedAside = fs.readdirSync(modules).find((name) => name.startsWith(`.${npm_package_name}-`));
  if (movedAside === undefined) fs.mkdirSync(installed);
  else fs.renameSync(path.join(modules, movedAside), installed);
  // Dependencies that were unpacked while the link stood have landed in the clone.
  if (fs.existsSync('node_modules'))
    fs.cpSync('node_modules', path.join(installed, 'node_modules'), { recursive: true });
}

undoGlobalLink();
await import('./build.js');
