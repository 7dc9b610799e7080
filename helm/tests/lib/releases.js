import { basename, join } from 'node:path';
import { path, run, succeeded } from './system.js';

/** The released commits, each unpacked in its `root`. There is always one. */
export const releases = (await succeeded(run(path('.ci/releases'), [])))
  .trim()
  .split('\n')
  .map((root) => ({ name: basename(root), root, chart: join(root, 'helm/handsoff') }));
