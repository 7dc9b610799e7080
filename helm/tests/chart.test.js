// The chart as real Helm lints and renders it, and as a real API server admits it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { parse } from 'yaml';
import { faults } from './lib/admission.js';
import { CHART, environment, find, helm, render, serverPod } from './lib/helm.js';
import { path, succeeded } from './lib/system.js';

const read = (file) => readFileSync(path(file), 'utf8');
const DEFAULTS = parse(read('helm/handsoff/values.yaml'));
const EVERYTHING = parse(read('helm/tests/everything.yaml'));

const kinds = (manifests) => manifests.map((manifest) => manifest.kind).sort();
const selects = (selector, { metadata }) =>
  Object.entries(selector).every(([key, value]) => metadata.labels[key] === value);

async function assertValid(manifests) {
  assert.deepEqual(await faults(manifests), []);
  return manifests;
}

async function assertRefused(values, message) {
  const { code, output } = await helm(['template', CHART], values);
  assert.notEqual(code, 0, `accepted ${JSON.stringify(values)}`);
  assert.match(output, message);
}

test('the defaults and the options lint, and give valid manifests', async () => {
  for (const values of [{}, EVERYTHING]) await succeeded(helm(['lint', '--strict', CHART], values));
  const common = ['Deployment', 'Pod', 'PodDisruptionBudget', 'Service', 'Service'];
  const optional = [
    'ConfigMap',
    'HorizontalPodAutoscaler',
    'NetworkPolicy',
    'PrometheusRule',
    'ServiceMonitor',
  ];
  assert.deepEqual(kinds(await assertValid(await render())), [...common, 'Secret'].sort());
  assert.deepEqual(
    kinds(await assertValid(await render(EVERYTHING))),
    [...common, ...optional].sort(),
  );
  const off = { enabled: false };
  const least = await render({
    auth: off,
    test: off,
    podDisruptionBudget: off,
    rollout: { preStopSeconds: 0 },
  });
  assert.deepEqual(kinds(await assertValid(least)), ['Deployment', 'Service', 'Service']);
});

test('the values in the manual give valid manifests', async () => {
  const examples = [...read('docs/kubernetes.md').matchAll(/```yaml\n(.*?)```/gs)];
  assert.notEqual(examples.length, 0);
  for (const [, values] of examples) await assertValid(await render(parse(values)));
});

test('the validation finds spoiled manifests', async () => {
  const deployment = find(await render(), 'Deployment');
  const spoilers = [
    [/unknown field .*readynessProbe/, (container) => (container.readynessProbe = {})],
    [/containerPort.*expected "integer"/, (container) => (container.ports[0].containerPort = '1')],
    [/imagePullPolicy: Unsupported value/, (container) => (container.imagePullPolicy = 'Seldom')],
    [
      /PodSecurity.*unrestricted capabilities/,
      (container) => (container.securityContext.capabilities = {}),
    ],
    [/PodSecurity.*runAsUser=0/, (container) => (container.securityContext.runAsUser = 0)],
  ];
  for (const [fault, spoil] of spoilers) {
    const copy = structuredClone(deployment);
    spoil(copy.spec.template.spec.containers[0]);
    assert.match((await faults([copy])).join(), fault);
  }
  const manifests = await render(EVERYTHING);
  find(manifests, 'ServiceMonitor').spec.endpoints[0].intervall = '1s';
  assert.deepEqual(await faults(manifests), ['unknown field /spec/endpoints/0/intervall']);
});

test('a rollout keeps capacity, and leaves time to drain', async () => {
  const manifests = await render({
    server: { drainSeconds: 100 },
    rollout: { preStopSeconds: 7 },
    podDisruptionBudget: { enabled: false },
  });
  const pod = serverPod(manifests);
  assert.equal(find(manifests, 'Deployment').spec.strategy.rollingUpdate.maxUnavailable, 0);
  assert.equal(pod.spec.containers[0].lifecycle.preStop.sleep.seconds, 7);
  assert.equal(environment(pod).HANDSOFF_DRAIN_TIMEOUT, '100');
  assert.equal(pod.spec.terminationGracePeriodSeconds, 117);
});

test('an evicted pod serves until clients can know the successor of the one before', async () => {
  const { spec } = serverPod(await render({ rollout: { minReadySeconds: 40, preStopSeconds: 7 } }));
  assert.equal(spec.containers[0].lifecycle.preStop.sleep.seconds, 47);
  assert.equal(spec.terminationGracePeriodSeconds, 47 + DEFAULTS.server.drainSeconds + 10);
});

test('each engine can be asked for', async () => {
  for (const engine of ['commons-math', 'dual-simplex', 'interior-point']) {
    const pod = serverPod(await render({ server: { engine } }));
    assert.equal(environment(pod).HANDSOFF_ENGINE, engine);
  }
});

test('every variable is a flag of the server, which would ignore a misspelt one', async () => {
  const flags = read('cli/src/main/java/io/handsoff/cli/serve/ServeFlags.java');
  for (const values of [EVERYTHING, { auth: { enabled: false } }]) {
    for (const name of Object.keys(environment(serverPod(await render(values))))) {
      const flag = name
        .replace(/^HANDSOFF_/, '--')
        .replaceAll('_', '-')
        .toLowerCase();
      assert.ok(name === 'JAVA_TOOL_OPTIONS' || flags.includes(`"${flag}"`), name);
    }
  }
});

test('anonymous callers are admitted only when there is no other guard', async () => {
  const anonymous = async (values) =>
    environment(serverPod(await render(values))).HANDSOFF_ALLOW_ANONYMOUS;
  assert.equal(await anonymous({}), undefined);
  assert.equal(await anonymous({ ...EVERYTHING, auth: { enabled: false } }), undefined);
  assert.equal(
    await anonymous({ auth: { enabled: false }, tls: { existingSecret: 'tls' } }),
    'true',
  );
});

test('both pods have a read-only root, and nothing of the cluster that they do not need', async () => {
  const manifests = await render();
  for (const { spec } of [serverPod(manifests), find(manifests, 'Pod')]) {
    assert.equal(spec.containers[0].securityContext.readOnlyRootFilesystem, true);
    assert.equal(spec.automountServiceAccountToken, false);
    assert.equal(spec.enableServiceLinks, false);
  }
});

test('selectors take the servers of their own release, whatever labels the user adds', async () => {
  const values = {
    ...EVERYTHING,
    podLabels: { 'app.kubernetes.io/component': 'mine', team: 'gnc' },
  };
  const manifests = await render(values);
  const stranger = serverPod(await render(values, { release: 'other' }));
  const services = manifests.filter((manifest) => manifest.kind === 'Service');
  for (const selector of [
    ...services.map((service) => service.spec.selector),
    find(manifests, 'Deployment').spec.selector.matchLabels,
    find(manifests, 'PodDisruptionBudget').spec.selector.matchLabels,
    find(manifests, 'NetworkPolicy').spec.podSelector.matchLabels,
    serverPod(await render()).spec.topologySpreadConstraints[0].labelSelector.matchLabels,
  ]) {
    const pods = [serverPod(manifests), find(manifests, 'Pod'), stranger];
    assert.deepEqual(
      pods.map((pod) => selects(selector, pod)),
      [true, false, false],
    );
  }
  const { matchLabels } = find(manifests, 'ServiceMonitor').spec.selector;
  const scraped = services.filter((service) => selects(matchLabels, service));
  assert.deepEqual(
    scraped.map((service) => service.spec.clusterIP),
    ['None'],
  );
});

test('in a new release, the autoscaler alone sets the number of replicas', async () => {
  const manifests = await render(EVERYTHING);
  const { metadata, spec } = find(manifests, 'Deployment');
  assert.equal(spec.replicas, undefined);
  assert.equal(find(manifests, 'HorizontalPodAutoscaler').spec.scaleTargetRef.name, metadata.name);
});

test('an empty list of peers admits nobody but the test pod', async () => {
  const networkPolicy = { enabled: true, clients: [], scrapers: [] };
  const manifests = await render({ networkPolicy });
  const [{ ports, from }, ...others] = find(manifests, 'NetworkPolicy').spec.ingress;
  assert.deepEqual([ports, from.length, others], [[{ port: 50051 }], 1, []]);
  assert.ok(selects(from[0].podSelector.matchLabels, find(manifests, 'Pod')));
  const closed = await render({ networkPolicy, test: { enabled: false } });
  assert.equal(find(closed, 'NetworkPolicy').spec.ingress, undefined);
});

test('the JVM counts the processors of the limit, or else of the request', async () => {
  for (const [request, limit, count] of [
    ['100m', null, '2'],
    [2.5, null, '3'],
    [1, '4', '4'],
    [null, null],
  ]) {
    const resources = { requests: { cpu: request }, limits: limit ? { cpu: limit } : {} };
    const options = environment(serverPod(await render({ resources }))).JAVA_TOOL_OPTIONS;
    assert.equal(options.match(/ActiveProcessorCount=(\S+)/)?.[1], count);
  }
});

test("users' values stay text", async () => {
  const texts = [
    'no',
    '1e3',
    '012',
    'null',
    '*a',
    'a: b #c',
    '{{ fail "run" }}',
    '"\'\\',
    'é\n---\nkind: Pod\n',
  ];
  const map = Object.fromEntries(texts.map((text, index) => [`key${index}`, text]));
  const manifests = await render(
    {
      ...EVERYTHING,
      fullnameOverride: 'null',
      priorityClassName: 'true',
      image: { repository: '1', tag: '20' },
      auth: { existingSecret: '1e3', existingSecretKey: '007' },
      server: { extraArgs: [...texts, '$(HANDSOFF_PORT)'] },
      extraEnv: Object.entries(map).map(([name, value]) => ({ name, value })),
      podAnnotations: map,
      podLabels: { on: 'off', build: '1.10' },
      service: { annotations: map },
      dashboard: { enabled: true, annotations: map },
    },
    { release: '123', namespace: 'no' },
  );
  assert.deepEqual(kinds(await assertValid(manifests)), kinds(await render(EVERYTHING)));
  const pod = serverPod(manifests);
  for (const { metadata } of [
    pod,
    find(manifests, 'Service', 'null'),
    find(manifests, 'ConfigMap'),
  ]) {
    assert.deepEqual(metadata.annotations, map);
  }
  assert.deepEqual(pod.spec.containers[0].args, ['serve', ...texts, '$$(HANDSOFF_PORT)']);
  assert.deepEqual(Object.values(environment(pod)).slice(-texts.length), texts);
  assert.deepEqual([pod.metadata.labels.on, pod.metadata.labels.build], ['off', '1.10']);
  assert.equal(pod.spec.containers[0].image, '1:20');
});

test('what a cluster may assign by itself can be left out', async () => {
  const podSecurityContext = { runAsUser: null, runAsGroup: null, fsGroup: null };
  const manifests = await render({ podSecurityContext, resources: { requests: null } });
  const { spec } = serverPod(await assertValid(manifests));
  assert.deepEqual(Object.keys(spec.securityContext), ['runAsNonRoot', 'seccompProfile']);
});

test('any release name gives valid names', async () => {
  for (const release of ['handsoff', 'a'.repeat(53), 'v1.2', '2nd'])
    await assertValid(await render({}, { release }));
});

test('a misspelt key is refused at every level', async () => {
  /** Copies of `values`, each with one key too many in one of its objects that are not free-form. */
  function misspelt(values) {
    const deeper = Object.entries(values)
      .filter(
        ([key, value]) =>
          value.constructor === Object && !/(labels|annotations|Selector)$/i.test(key),
      )
      .flatMap(([key, value]) => misspelt(value).map((wrong) => ({ [key]: wrong })));
    return [{ enabeld: 'x' }, ...deeper];
  }
  const cases = misspelt(DEFAULTS);
  assert.ok(cases.length > 20);
  for (const values of cases) await assertRefused(values, /enabeld/);
  await assertRefused(
    { networkPolicy: { clients: [{ podSelector: { matchLabel: {} } }] } },
    /matchLabel/,
  );
});

test('values that cannot work are refused by name', async () => {
  await assertRefused({ server: { engine: 'simplex' } }, /engine.*dual-simplex/s);
  await assertRefused({ image: { tag: 1.1 } }, /tag/);
  await assertRefused({ resources: { limits: { memory: '512m' } } }, /memory/);
  await assertRefused({ resources: { limits: { memory: null } } }, /memory/);
  await assertRefused({ tls: { clientCaSecret: 'ca' } }, /set tls.existingSecret/);
  await assertRefused(
    { tls: { existingSecret: 'tls', clientCaSecret: 'ca' } },
    /set test.clientSecret/,
  );
  await assertRefused({ autoscaling: { enabled: true, minReplicas: 11 } }, /maxReplicas/);
  const unmeasured = { autoscaling: { enabled: true }, resources: { requests: null } };
  await assertRefused(unmeasured, /set resources.requests.cpu/);
});
