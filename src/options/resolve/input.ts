import type { InputSpec } from '../../input/spec.js';
import type { Settings } from '../settings.js';
import type { Surroundings } from '../surroundings.js';
import type { Selection } from './selection.js';

export function detectionOf(settings: Settings): InputSpec['detection'] {
  if (!settings.behavior.input.detectsEncoding) return 'none';
  return settings.encoding !== undefined || settings.nullData || wantsStoredBytes(settings) ? 'mark' : 'guess';
}

function wantsStoredBytes({ encoding, ascii, binaryFiles, hexdump }: Settings): boolean {
  const showsBinary = hexdump !== undefined || (binaryFiles !== 'binary' && binaryFiles !== 'without-match');
  return showsBinary || ascii || encoding === 'binary';
}

export function unpacksNamedFiles(settings: Settings): boolean {
  return settings.decompressNamed && !settings.decompress && settings.edit === undefined && !wantsStoredBytes(settings);
}

function binaryRuleOf(settings: Settings): InputSpec['binaryRule'] {
  if (settings.binaryFiles === 'text' || settings.nullData) return 'never';
  const { binaryRule } = settings.behavior.input;
  // Under -U any byte may be text, so only a NUL can show that a file is binary.
  return binaryRule === 'content' && settings.ascii ? 'nul' : binaryRule;
}

export function resolveInput(settings: Settings, surroundings: Surroundings, { magic }: Selection): InputSpec {
  const { label, encoding, filters, magicLabels, documents } = settings;
  return {
    cwd: surroundings.cwd,
    label,
    detection: detectionOf(settings),
    encoding,
    binaryRule: binaryRuleOf(settings),
    skipsBinary: settings.binaryFiles === 'without-match',
    magic,
    archiveDepth: settings.decompress ? settings.zmax : 0,
    namedArchiveDepth: unpacksNamedFiles(settings) ? settings.zmax : 0,
    filters,
    magicLabels,
    documents,
    skipsMissingFiles: settings.tracked,
    readsGitObjects: settings.revision !== undefined,
  };
}
