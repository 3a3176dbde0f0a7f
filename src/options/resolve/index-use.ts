import type { Plan } from '../../schedule/plan.js';
import type { Settings } from '../settings.js';
import type { Environment } from '../surroundings.js';

export function privateFolderOf(environment: Environment): string | undefined {
  return environment.UGREP_WATCH_DIR || undefined;
}

/** Unlike --index, the variable does not imply -r: it must not change what any program finds. */
export function resolveIndexUse({ useIndex }: Settings, environment: Environment): Pick<Plan, 'useIndex' | 'watchers'> {
  const isOnByDefault = !['', '0'].includes(environment.UGREP_INDEX ?? '');
  return { useIndex: useIndex ?? isOnByDefault, watchers: { privateFolder: privateFolderOf(environment) } };
}
