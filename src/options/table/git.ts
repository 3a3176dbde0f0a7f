import { resets } from '../option.js';
import { flag, option, type UgrepGroup } from './declare.js';

export const GIT: UgrepGroup = {
  title: 'Choosing files by git and by age',
  options: [
    flag('--tracked', 'tracked', 'Search only the files that git tracks, hidden ones too. It implies -r.', {
      untrusted: 'search-only',
      overridesInput: 'always',
    }),
    option(
      '--changed[=REV]',
      'Search only the files that differ from the commit REV, and new ones that git does not ignore. REV is HEAD by default, and main... is the commit at which this branch left main. With --tracked, files that git does not track yet are left out. It implies -r.',
      (s, revision) => (s.changed = revision),
      { untrusted: 'runs-program', overridesInput: 'always', unset: resets('changed') },
    ),
    option(
      '--rev=REV',
      'Search the files of the commit REV, without checking it out. They are shown as REV:path. It implies -r.',
      (s, revision) => (s.revision = revision),
      { untrusted: 'runs-program', overridesInput: 'always', unset: resets('revision') },
    ),
    option(
      '--newer=WHEN',
      'Search only the files that were modified after WHEN. That is an age such as 90m, 2d or 1w, a date such as 2024-05-31 or 2024-05-31T14:00, or a file.',
      (s, when) => (s.newer = when),
      { untrusted: 'allowed', overridesInput: 'socket', unset: resets('newer') },
    ),
    option('--older=WHEN', 'Search only the files that were modified before WHEN.', (s, when) => (s.older = when), {
      untrusted: 'allowed',
      overridesInput: 'socket',
      unset: resets('older'),
    }),
  ],
};
