// The life of a release, by real Helm against a mock API server.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startApiServer } from './lib/api-server.js';
import { CHART, helm } from './lib/helm.js';
import { succeeded } from './lib/system.js';

const SECRET = '/api/v1/namespaces/control/secrets/prod-handsoff-token';
const DEPLOYMENT = '/apis/apps/v1/namespaces/control/deployments/prod-handsoff';

async function cluster(t) {
  const { objects, kubeconfig } = await startApiServer(t);
  const apply = (verb, values) =>
    succeeded(
      helm(
        [verb, 'prod', CHART, '-n', 'control', '--disable-openapi-validation'],
        values,
        kubeconfig,
      ),
    );
  const uninstall = () => succeeded(helm(['uninstall', 'prod', '-n', 'control'], null, kubeconfig));
  return { objects, apply, uninstall, token: () => atob(objects.get(SECRET).data.token) };
}

test('the token is generated once, and kept', async (t) => {
  const { objects, apply, uninstall, token } = await cluster(t);
  const notes = await apply('install');
  const first = token();
  assert.match(first, /^[A-Za-z0-9]{43}$/);
  assert.ok(!notes.includes(first) && !notes.includes(btoa(first)));

  await t.test('by an upgrade, which restarts no pod without cause', async () => {
    const before = objects.get(DEPLOYMENT).spec;
    await apply('upgrade', { replicaCount: 3 });
    assert.equal(token(), first);
    assert.deepEqual(objects.get(DEPLOYMENT).spec, { ...before, replicas: 3 });
  });

  const rotating = `second-0123456789abcdef\n${first}\n`;
  await t.test('with a line that the operator added', async () => {
    objects.get(SECRET).data.token = btoa(rotating);
    await apply('upgrade');
    assert.equal(token(), rotating);
  });

  await t.test('by an uninstall and a new install', async () => {
    await uninstall();
    assert.deepEqual([...objects.keys()], [SECRET]);
    await apply('install');
    assert.equal(token(), rotating);
  });

  await t.test('when it becomes the existing Secret', async () => {
    await apply('upgrade', { auth: { existingSecret: 'prod-handsoff-token' } });
    assert.equal(token(), rotating);
  });

  await t.test('and another cluster gets another', async (t) => {
    const other = await cluster(t);
    await other.apply('install');
    assert.notEqual(other.token(), first);
  });
});

test('the notes warn of what is unsafe, and only then', async (t) => {
  const { apply } = await cluster(t);
  assert.doesNotMatch(await apply('install', { tls: { existingSecret: 'tls' } }), /WARNING/);
  const open = { auth: { enabled: false }, service: { type: 'LoadBalancer' }, replicaCount: 1 };
  const notes = await apply('upgrade', open);
  assert.match(notes, /anyone who can reach/);
  assert.match(notes, /unencrypted, and the Service is open beyond the cluster/);
  assert.match(notes, /fewer than two replicas/);
});
