// The tutorial's Helm release, by the commands that it prints.
import assert from 'node:assert/strict';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { KUBECONFIG, kubectl, settled } from './lib/cluster.js';
import { helm } from './lib/helm.js';
import { secretsOf, startServer } from './lib/kubelet.js';
import { folder, path, run, succeeded } from './lib/system.js';

test('the tutorial makes a release, and its station flies against it', async (t) => {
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

  // There is no node: the release's pod runs here, and its port stands for the port-forward.
  const [, service, local, remote] = page.match(/port-forward (\S+) (\d+):(\d+)/);
  const manifests = await Promise.all(['deployment/handsoff', 'secret/handsoff-token'].map(get));
  const server = await startServer(t, manifests, secretsOf(manifests));
  const station = page
    .match(/^java .* handsoff\.token$/m)[0]
    .replace('handsoff.jar', '"$JAR"')
    .replace(`:${local}`, `:${server.behind(await get(service), remote)}`);
  symlinkSync(path('examples'), join(cwd, 'examples'));
  env.JAR = path('cli/target/quick/handsoff.jar');
  const said = await succeeded(run('sh', ['-ec', station], { cwd, env }));
  assert.match(said, /^holding 20 m behind the target$/m);
});
