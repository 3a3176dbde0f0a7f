// The names of archives. Under -z, a file with such a name is opened even if the globs and types would not select it.

// prettier-ignore
const ZIP_SUFFIXES = [
  'zip', 'zipx', 'jar', 'war', 'ear', 'aar', 'jmod', 'hpi', 'jpi', 'apk', 'aab', 'apks', 'xapk', 'ipa', 'whl', 'egg',
  'pyz', 'pyzw', 'pex', 'conda', 'nupkg', 'snupkg', 'vsix', 'appx', 'msix', 'xap', 'xpi', 'crx', 'oxt', 'kmz', 'cbz',
].join('|');
const OTHER_SUFFIXES = '7z|a|ar|deb|udeb|ddeb|ipk|rpm|gem|crate|rar|cab|t(az|gz|pz|b2|bz2?|z2|lz|xz|zst)';
const BUNDLE_SUFFIXES = '(tar|pax|cpio)(\\.(gz|z|bz[23]?|bzip2|lz|lzma|xz|lz4|zstd?|br))?';

export const ZIP_NAME = new RegExp(`\\.(${ZIP_SUFFIXES})$`, 'i');
export const ARCHIVE_NAME = new RegExp(`\\.(${ZIP_SUFFIXES}|${OTHER_SUFFIXES}|${BUNDLE_SUFFIXES})$`, 'i');
