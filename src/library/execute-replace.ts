// The host's side of `replace`.
import { stringOf } from '../base/os-string.js';
import { ComputedReviser, type HitBatch, type Replacements } from '../replace/computed-reviser.js';
import { type FileChange, type ReplaceHooks, runReplace } from '../replace/run.js';
import { diffOf } from '../replace/unified-diff.js';
import type { Write } from '../replace/write-file.js';
import type { SearchResult } from '../schedule/hooks.js';
import type { HostHooks } from '../schedule/hosted/serve.js';
import type { Plan } from '../schedule/plan.js';
import type { Request } from './request.js';

/** What the host asks during `replace`. */
export type ReplaceQuestion =
  /** The answer is the batch's `Replacements`. */
  | { readonly kind: 'hits'; readonly batch: HitBatch }
  /** A piece of the next change's diff. It goes ahead in pieces, so that only one thread holds the whole. */
  | { readonly kind: 'diff'; readonly diff: string }
  /** The answer, which is empty, lets the host go on to the next file. */
  | { readonly kind: 'change'; readonly path: string; readonly count: number; readonly write?: Write };

export function executeReplace(
  plan: Plan,
  { text, writes }: NonNullable<Request['replacement']>,
  hooks: HostHooks & Pick<ReplaceHooks, 'heldFile'>,
): Promise<SearchResult> {
  const ask = (question: ReplaceQuestion, moved?: ArrayBuffer[]): Promise<unknown> => hooks.ask(question, moved);
  const compute = (batch: HitBatch): Promise<Replacements> =>
    ask({ kind: 'hits', batch }, [batch.bytes.buffer, batch.numbers.buffer]) as Promise<Replacements>;

  async function apply({ source, path, file, revision }: FileChange): Promise<void> {
    for (const piece of diffOf(path, revision)) await ask({ kind: 'diff', diff: stringOf(piece) });
    const write = writes && file ? { file, content: revision.after } : undefined;
    // A small buffer shares its memory with others, so it must be copied.
    const large = write ? [write.file.bytes, write.content].filter(({ length }) => length > Buffer.poolSize) : [];
    const moved = large.map(({ buffer }) => buffer as ArrayBuffer);
    await ask({ kind: 'change', path: source.path, count: revision.count, write }, moved);
  }

  if (text !== undefined) return runReplace(plan, { ...hooks, writes, apply });
  return runReplace(
    { ...plan, pattern: { ...plan.pattern, captures: true } },
    { ...hooks, writes, apply, createReviser: (pattern) => new ComputedReviser(compute, pattern) },
  );
}
