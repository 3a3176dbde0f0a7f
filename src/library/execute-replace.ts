// The host's side of `replace`.
import { InputError } from '../base/errors.js';
import { stringOf } from '../base/os-string.js';
import type { Hit } from '../output/records/records.js';
import { type FileChange, type ReplaceHooks, runReplace } from '../replace/run.js';
import { unifiedDiff } from '../replace/unified-diff.js';
import type { HostHooks } from '../schedule/hosted/serve.js';
import type { Plan } from '../schedule/plan.js';
import type { ReplaceQuestion, Request } from './request.js';

const NEWLINE = Buffer.from('\n');
/** It must fit in a string. */
const MAX_DIFF_MIB = 256;

export async function executeReplace(
  plan: Plan,
  { text, writes }: NonNullable<Request['replacement']>,
  hooks: HostHooks & Pick<ReplaceHooks, 'heldFile'>,
): Promise<void> {
  const ask = (question: ReplaceQuestion): Promise<unknown> => hooks.ask(question);
  const compute = async (hits: readonly Hit[]): Promise<string[]> => (await ask({ kind: 'hits', hits })) as string[];
  await runReplace(plan, {
    ...hooks,
    compute: text === undefined ? compute : undefined,
    async apply(planned) {
      const { source, file, revision } = planned;
      const change = { path: source.path, count: revision.count, diff: diffOf(planned) };
      const toWrite = file && { file: { realPath: file.realPath, stats: file.stats }, content: revision.after };
      await ask({ kind: 'change', change, toWrite: writes ? toWrite : undefined });
    },
  });
}

function diffOf({ path, revision }: FileChange): string {
  const diff = Buffer.concat([...unifiedDiff(path, revision)].flatMap(({ bytes }) => [bytes, NEWLINE]));
  if (diff.length > MAX_DIFF_MIB << 20) throw new InputError(`its diff is larger than ${MAX_DIFF_MIB} MiB`);
  return stringOf(diff);
}
