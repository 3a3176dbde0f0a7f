import type { InputSpec } from '../../input/spec.js';
import type { Settings } from '../settings.js';
import type { Surroundings } from '../surroundings.js';
import type { Selection } from './selection.js';

export function detectionOf({
  flavor,
  encoding,
  ascii,
  nullData,
  binaryFiles,
  hexdump,
}: Settings): InputSpec['detection'] {
  if (flavor !== 'ugrep') return 'none';
  const wantsBytes = hexdump !== undefined || (binaryFiles !== 'binary' && binaryFiles !== 'without-match');
  return encoding !== undefined || ascii || nullData || wantsBytes ? 'mark' : 'guess';
}

function binaryRuleOf({ flavor, binaryFiles, nullData, ascii }: Settings): InputSpec['binaryRule'] {
  if (binaryFiles === 'text' || nullData) return 'never';
  if (flavor === 'gnu') return 'nul-ends-lines';
  return ascii ? 'nul' : 'content';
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
  };
}
