// Handing the number of replicas to the real autoscaler, and taking it back. It has no metrics
// here, so it acts only on a number outside its range, and never hides a drop to its minimum of 1.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { namespace, settled } from './lib/cluster.js';
import { CHART } from './lib/helm.js';
import { releases } from './lib/releases.js';

const RELEASED = releases.at(-1).chart;
const from = (minReplicas) => ({ autoscaling: { enabled: true, minReplicas } });

for (const [how, flags] of [
  ['applied on the server, as by Helm 4', []],
  ['patched by the client, as by Helm 3', ['--server-side=false']],
]) {
  async function installed(t, values, chart = RELEASED) {
    const here = await namespace(t);
    await here.install(values, { chart, flags });
    const assertReplicas = async (count) =>
      assert.equal((await here.deployment()).spec.replicas, count);
    return { here, assertReplicas };
  }

  describe(how, () => {
    test('turning the autoscaler on keeps the running pods', async (t) => {
      // From today's chart, since another version replaces the pods in any case.
      const { here, assertReplicas } = await installed(t, { replicaCount: 4 }, CHART);
      const pods = async () => (await here.pods()).map(({ metadata }) => metadata.uid);
      await settled(async () => assert.equal((await pods()).length, 4));
      const before = await pods();
      for (let upgrades = 0; upgrades < 2; upgrades++) {
        await here.upgrade(from(1));
        await assertReplicas(4);
      }
      assert.deepEqual(await pods(), before);

      await t.test('and later upgrades keep what it has chosen', async () => {
        await here.upgrade(from(6));
        await settled(() => assertReplicas(6));
        for (let upgrades = 0; upgrades < 2; upgrades++) {
          await here.upgrade(from(1));
          await assertReplicas(6);
        }
      });

      await t.test('until it is turned off, or rolled back', async () => {
        const force = flags.length > 0 ? [] : ['--force-conflicts'];
        if (force.length > 0) await assert.rejects(here.upgrade({ replicaCount: 3 }), /conflict/);
        await here.upgrade({ replicaCount: 3 }, force);
        await assertReplicas(3);
        await here.upgrade(from(5));
        await settled(() => assertReplicas(5));
        // Helm sets the number before it removes the autoscaler, which may act in between.
        await here.upgrade(from(1));
        await assertReplicas(5);
        await here.helm(['rollback', 'prod', '1', ...force]);
        await assertReplicas(4);
      });
    });

    test('it keeps a number that was set by hand', async (t) => {
      const { here, assertReplicas } = await installed(t, {});
      await here.kubectl(['scale', 'deployment/prod-handsoff', '--replicas=5']);
      await here.upgrade(from(1));
      await assertReplicas(5);
    });

    test('it starts a release that had no replicas', async (t) => {
      const { here, assertReplicas } = await installed(t, { replicaCount: 0 });
      await here.upgrade(from(2));
      await settled(() => assertReplicas(2));
    });

    test('a release that always had it keeps its number through a rollback', async (t) => {
      const { here, assertReplicas } = await installed(t, from(1));
      await here.kubectl(['scale', 'deployment/prod-handsoff', '--replicas=3']);
      await here.upgrade(from(1));
      await assertReplicas(3);
      await here.upgrade(from(5));
      await settled(() => assertReplicas(5));
      for (const revision of ['2', '1']) {
        await here.helm(['rollback', 'prod', revision]);
        await assertReplicas(5);
      }
    });
  });
}
