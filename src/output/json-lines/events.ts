// The parts of ripgrep's JSON schema that are written once for a source or a search.
import { isUtf8 } from 'node:buffer';

export interface Statistics {
  searches: number;
  searches_with_match: number;
  bytes_searched: number;
  bytes_printed: number;
  matched_lines: number;
  matches: number;
}

/** Text, or base64 for bytes that are not UTF-8. */
export function arbitraryData(bytes: Buffer): { text: string } | { bytes: string } {
  return isUtf8(bytes) ? { text: bytes.toString() } : { bytes: bytes.toString('base64') };
}

export function elapsedSince(startMilliseconds: number): { secs: number; nanos: number; human: string } {
  const seconds = (performance.now() - startMilliseconds) / 1000;
  return { secs: Math.floor(seconds), nanos: Math.floor((seconds % 1) * 1e9), human: `${seconds.toFixed(6)}s` };
}

export function eventRow(type: 'begin' | 'end' | 'summary', data: object): Buffer {
  return Buffer.from(`${JSON.stringify({ type, data })}\n`);
}
