// The control plane of .ci/with-cluster, and a release named prod in a namespace of it.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { CHART, helm } from './helm.js';
import { eventually, run, succeeded } from './system.js';

export const KUBECONFIG =
  process.env.THROWAWAY_KUBECONFIG ?? assert.fail('run this under .ci/with-cluster');

/** Runs kubectl, with `object` as its input. */
export const kubectl = (args, object) =>
  run('kubectl', [`--kubeconfig=${KUBECONFIG}`, ...args], { input: JSON.stringify(object) });

/** Repeats `attempt` until the controllers have made it pass. */
export const settled = (attempt) => eventually({ running: true, output: '' }, attempt);

export async function ensureNamespace(name) {
  const account = () => succeeded(kubectl(['-n', name, 'get', 'serviceaccount/default']));
  await account().catch(async () => {
    await succeeded(kubectl(['create', 'namespace', name]));
    await settled(account);
  });
}

export const isReady = (pod) =>
  pod.status.conditions?.some(({ type, status }) => type === 'Ready' && status === 'True');

/** A namespace, by default a new one, whose release and Secrets go when the test ends. */
export async function namespace(test, name = `test-${crypto.randomUUID()}`) {
  await ensureNamespace(name);
  const here = {
    name,
    kubectl: (args, object) => succeeded(kubectl(['-n', name, ...args], object)),
    get: async (what) => JSON.parse(await here.kubectl(['get', what, '-ojson'])),
    helm: (args, values = null) => succeeded(helm(['-n', name, ...args], values, KUBECONFIG)),
    install: (values = {}, { chart = CHART, flags = [] } = {}) =>
      here.helm(['install', 'prod', chart, ...flags], values),
    upgrade: (values = {}, flags = []) => here.helm(['upgrade', 'prod', CHART, ...flags], values),
    uninstall: () => here.helm(['uninstall', 'prod', '--ignore-not-found']),
    deployment: () => here.get('deployment/prod-handsoff'),
    pods: async () => (await here.get('pods')).items,
    token: async () => atob((await here.get('secret/prod-handsoff-token')).data.token),

    /**
     * There is no node, so this reports each new pod as ready until `command` ends. It gives the
     * fewest ready pods that it saw.
     */
    async withReadyPods(command) {
      const ended = command.then(() => true);
      ended.catch(() => {}); // It is awaited below.
      let fewest = Infinity;
      do {
        const pods = await here.pods();
        fewest = Math.min(fewest, pods.filter(isReady).length);
        for (const { metadata } of pods.filter((pod) => !isReady(pod))) {
          const ready = { type: 'Ready', status: 'True', lastTransitionTime: new Date() };
          const status = { phase: 'Running', conditions: [ready] };
          const patch = ['--subresource=status', '-p', JSON.stringify({ status })];
          // The pod may be gone by now.
          await kubectl(['-n', name, 'patch', 'pod', metadata.name, ...patch]);
        }
      } while (!(await Promise.race([ended, sleep(200)])));
      return fewest;
    },
  };
  test.after(async () => {
    await here.uninstall();
    await here.kubectl(['delete', 'secrets', '--all']);
  });
  return here;
}
