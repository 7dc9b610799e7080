// What each release added to the command line.
import assert from 'node:assert/strict';
import { path } from '../../helm/tests/lib/system.js';

export const SADDLE = 'examples/saddle.yaml';
const keys = (release) => path(`compatibility/keys-${release}.yaml`);

/**
 * By release: commands with --json, commands with --csv, and a 2 by 3 matrix in each
 * format of file, as the real tools wrote it.
 */
const ADDED = {
  '99aeebe': {
    json: [
      `solve ${SADDLE} --state 0.1,0 --state 2,0 --alpha 1.001 --predict 5 --costates`,
      `solve examples/saddle-paper.yaml --rule adaptive --engine dual-simplex --timeout 200`,
      `solve examples/saddle-paper.yaml --rule zero-input-time --engine commons-math`,
      `solve ${SADDLE} --rule fixed --horizon 5`,
      `analyze examples/rendezvous-paper.yaml`,
      `analyze examples/out-of-reach.yaml`,
      `analyze ${keys('99aeebe')}`,
      `simulate ${SADDLE} --steps 60 --baseline 200 --kick 50:0.1,0 --delay 2 --rule self-chosen`,
      `simulate ${SADDLE} --steps 30 --noise 0.001 --seed 7 --tolerance 0.008`,
      `simulate examples/out-of-reach.yaml --steps 3`,
    ],
    csv: [`solve ${SADDLE} --rule full-state --horizon 200 --costates`],
    matrices: `octave.csv octave-ascii.txt octave-tabs.txt savetxt.txt b-fortran.npy numpy.npz#B
      plain.npz#B scipy.mat#sys.inner.B scipy-compressed.mat#B octave-text.mat#B octave-v6.mat#S
      octave-v7.mat#B`,
  },
  d3b2f29: {
    json: [
      'solve examples/docking.yaml --time-scale 200 --predict 3',
      'simulate examples/timed-rendezvous.yaml',
      'simulate examples/station-keeping.yaml --steps 30 --compare lqr',
      'tune examples/rendezvous.yaml --settle-within 600',
    ],
    csv: ['solve examples/docking.yaml', 'simulate examples/station-keeping.yaml --steps 3'],
    matrices: `dense.mtx sparse.mtx octave-v4.mat#S v73-small.mat#B pandas.xlsx#B
      written.xlsx#inputs calculated.xlsx#inputs`,
  },
};

export function addedBy({ name }) {
  assert.ok(name in ADDED, `say in compatibility/lib/usage.js what ${name} added`);
  return { ...ADDED[name], problem: keys(name), matrices: ADDED[name].matrices.split(/\s+/) };
}
