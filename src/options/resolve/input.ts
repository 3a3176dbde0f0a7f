import type { InputSpec } from '../../input/spec.js';
import type { Settings } from '../settings.js';
import type { Surroundings } from '../surroundings.js';
import type { Selection } from './selection.js';

export function detectionOf(settings: Settings): InputSpec['detection'] {
  const { encoding, ascii, nullData, binaryFiles, hexdump } = settings;
  if (!settings.behavior.input.detectsEncoding) return 'none';
  const wantsBytes = hexdump !== undefined || (binaryFiles !== 'binary' && binaryFiles !== 'without-match');
  return encoding !== undefined || ascii || nullData || wantsBytes ? 'mark' : 'guess';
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
    magic,
    archiveDepth: settings.decompress ? settings.zmax : 0,
    filters,
    magicLabels,
    documents,
    skipsMissingFiles: settings.tracked,
    readsGitObjects: settings.revision !== undefined,
    showsPlaces: settings.place,
  };
}
