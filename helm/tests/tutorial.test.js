// The tutorial's Helm release, by the commands that it prints.
import assert from 'node:assert/strict';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { KUBECONFIG, kubectl, settled } from './lib/cluster.js';
import { helm } from './lib/helm.js';
import { folder, path, run, succeeded } from './lib/system.js';

test('the tutorial makes a release, whose token and address are those that it gives', async (t) => {
  const page = readFileSync(path('docs/tutorial.md'), 'utf8');
  const [, commands] = page.match(/```sh\n(helm install.*?)```/s);
  const cwd = folder();
  symlinkSync(path('helm'), join(cwd, 'helm'));
  t.after(() => helm(['uninstall', 'handsoff', '-n', 'control'], null, KUBECONFIG));

  const env = { PATH: process.env.PATH, HOME: cwd, KUBECONFIG };
  await succeeded(run('sh', ['-ec', commands], { cwd, env }));

  assert.match(readFileSync(join(cwd, 'handsoff.token'), 'utf8'), /^\w{43}$/);
  const [, name, space, port] = page.match(/([\w-]+)\.(\w+)\.svc:(\d+)/);
  const get = async (what) =>
    JSON.parse(await succeeded(kubectl(['-n', space, 'get', what, '-ojson'])));
  const { spec } = await get(`service/${name}`);
  assert.equal(spec.clusterIP, 'None');
  assert.ok(spec.ports.some((each) => each.port === Number(port)));
  // Other tests use this namespace too.
  const ours = ({ metadata }) => metadata.labels['app.kubernetes.io/instance'] === 'handsoff';
  await settled(async () => assert.equal((await get('pods')).items.filter(ours).length, 2));
});
