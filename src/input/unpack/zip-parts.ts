import { fstatSync } from 'node:fs';
import { readZipDirectory, zipMember, type ZipEntry } from '../archives/zip.js';
import type { MembersPart } from '../spec.js';
import { corrupt } from './faults.js';
import type { Member } from './formats.js';
import { fileAccess } from './random-access.js';

/** Opening a member costs about as much as unpacking this many stored bytes. */
const MEMBER_COST = 1 << 10;

/** Lets threads share the members of one zip file. Each thread reads the directory once, for its first part. */
export class ZipParts {
  #latest: { readonly identity: string; readonly entries: ZipEntry[] | undefined } | undefined;

  divide(descriptor: number, partBytes: number): MembersPart[] | undefined {
    const entries = this.#directory(descriptor) ?? [];
    const parts: MembersPart[] = [];
    for (let first = 0, end = 0; end < entries.length; first = end) {
      for (let bytes = 0; bytes < partBytes && end < entries.length;) bytes += entries[end++].packedSize + MEMBER_COST;
      parts.push({ kind: 'members', first, count: end - first });
    }
    return parts.length > 1 ? parts : undefined;
  }

  members(descriptor: number, { first, count }: MembersPart): Member[] {
    const entries = this.#directory(descriptor)?.slice(first, first + count);
    if (entries?.length !== count) throw corrupt('zip', 'it changed during the search');
    const file = fileAccess(descriptor);
    return entries.map((entry) => zipMember(file, entry));
  }

  #directory(descriptor: number): ZipEntry[] | undefined {
    const { dev, ino, size, mtimeMs } = fstatSync(descriptor);
    const identity = [dev, ino, size, mtimeMs].join();
    if (this.#latest?.identity !== identity)
      this.#latest = { identity, entries: readZipDirectory(fileAccess(descriptor)) };
    return this.#latest.entries;
  }
}
