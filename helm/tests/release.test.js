// The life of a release, by real Helm on a real control plane that enforces Pod Security.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isReady, namespace, settled } from './lib/cluster.js';
import { releases } from './lib/releases.js';

const WAIT = ['--wait', '--timeout=3m'];
const QUICK = { rollout: { minReadySeconds: 0 } };

for (const { name, chart } of releases) {
  test(`the chart of ${name} is upgraded and rolled back, with no pod too few`, async (t) => {
    const here = await namespace(t);
    const assertRuns = (image) =>
      settled(async () => {
        const pods = (await here.pods()).map((pod) => [pod.spec.containers[0].image, isReady(pod)]);
        assert.deepEqual(pods, Array(2).fill([image, true]));
      });
    const values = { ...QUICK, image: { tag: 'old' }, networkPolicy: { enabled: true } };
    await here.withReadyPods(here.install(values, { chart, flags: WAIT }));
    await assertRuns('handsoff:old');
    const token = await here.token();

    // With --reuse-values, today's templates get none of today's defaults.
    const upgrade = here.upgrade({ image: { tag: 'new' } }, ['--reuse-values', ...WAIT]);
    assert.equal(await here.withReadyPods(upgrade), 2);
    await assertRuns('handsoff:new');
    assert.equal(await here.token(), token);

    assert.equal(await here.withReadyPods(here.helm(['rollback', 'prod', '1', ...WAIT])), 2);
    await assertRuns('handsoff:old');
    assert.equal(await here.token(), token);
  });
}

test('a new release gets its pods, and both Services and the budget find them', async (t) => {
  const here = await namespace(t);
  await here.withReadyPods(here.install(QUICK, { flags: WAIT }));
  const pods = (await here.pods()).map(({ metadata }) => metadata.name).sort();
  assert.equal(pods.length, 2);
  for (const { spec } of (await here.get('services')).items) {
    const labels = Object.entries(spec.selector).map((label) => label.join('='));
    const found = await here.kubectl(['get', 'pods', '-oname', '-l', labels.join()]);
    assert.deepEqual(found.match(/(?<=^pod\/).*/gm).sort(), pods);
  }
  await settled(async () => {
    const { status } = await here.get('poddisruptionbudget/prod-handsoff');
    assert.deepEqual([status.currentHealthy, status.disruptionsAllowed], [2, 1]);
  });
});

test('the cluster refuses pods that are not restricted', async (t) => {
  const here = await namespace(t);
  await here.install({ securityContext: { allowPrivilegeEscalation: true } });
  await settled(async () =>
    assert.match(JSON.stringify((await here.deployment()).status), /violates PodSecurity/),
  );
  assert.deepEqual(await here.pods(), []);
});

test('the token is generated once, and kept', async (t) => {
  const here = await namespace(t);
  const notes = await here.install();
  const first = await here.token();
  assert.match(first, /^[A-Za-z0-9]{43}$/);
  assert.ok(!notes.includes(first) && !notes.includes(btoa(first)));

  await t.test('by an upgrade, which restarts no pod without cause', async () => {
    const before = (await here.deployment()).spec;
    await here.upgrade({ replicaCount: 3 });
    assert.equal(await here.token(), first);
    assert.deepEqual((await here.deployment()).spec, { ...before, replicas: 3 });
  });

  const rotating = `second-0123456789abcdef\n${first}\n`;
  await t.test('with a line that the operator added', async () => {
    const patch = JSON.stringify({ data: { token: btoa(rotating) } });
    await here.kubectl(['patch', 'secret/prod-handsoff-token', '-p', patch]);
    await here.upgrade();
    assert.equal(await here.token(), rotating);
  });

  await t.test('by an uninstall and a new install', async () => {
    await here.uninstall();
    const left = await here.kubectl(['get', 'secrets,services,deployments,pdb', '-oname']);
    assert.equal(left, 'secret/prod-handsoff-token\n');
    await here.install();
    assert.equal(await here.token(), rotating);
  });

  await t.test('when it becomes the existing Secret', async () => {
    await here.upgrade({ auth: { existingSecret: 'prod-handsoff-token' } });
    assert.equal(await here.token(), rotating);
  });

  await t.test('and another namespace gets another', async (t) => {
    const other = await namespace(t);
    await other.install();
    assert.notEqual(await other.token(), first);
  });
});

test('the notes warn of what is unsafe, and only then', async (t) => {
  const here = await namespace(t);
  assert.doesNotMatch(await here.install({ tls: { existingSecret: 'tls' } }), /WARNING/);
  const open = { auth: { enabled: false }, service: { type: 'LoadBalancer' }, replicaCount: 1 };
  const notes = await here.upgrade(open);
  assert.match(notes, /anyone who can reach/);
  assert.match(notes, /unencrypted, and the Service is open beyond the cluster/);
  assert.match(notes, /fewer than two replicas/);
});
