// The rendered pods, run from the image's layers.
import assert from 'node:assert/strict';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { authority } from './lib/certificates.js';
import { KUBECONFIG, namespace } from './lib/cluster.js';
import { find, render, serverPod } from './lib/helm.js';
import { IMAGE, runTestPod, secretsOf, startServer } from './lib/kubelet.js';
import { eventually, folder, path, run, succeeded } from './lib/system.js';

/** The paper's least cost for examples/rendezvous.yaml. */
const OPTIMUM = /37\.50589/;
const SERVER_UNUSABLE = 3;
const NO_WARM_UP = { extraArgs: ['--warm-up=0'] };

async function assertServes(manifests, secrets, server) {
  await server.probe('readinessProbe');
  await server.probe('livenessProbe');
  assert.match(await succeeded(runTestPod(manifests, secrets, server)), OPTIMUM);
}

/** The message is not checked: a refused handshake may show as an alert or as a closed socket. */
async function assertRefused(manifests, secrets, server) {
  const { code, output } = await runTestPod(manifests, secrets, server);
  assert.equal(code, SERVER_UNUSABLE, output);
}

const events = (server) =>
  server.output
    .trim()
    .split('\n')
    .filter((line) => !line.startsWith('Picked up JAVA_TOOL_OPTIONS'))
    .map((line) => JSON.parse(line));

/** Types in the first call of NOTES.txt, with real kubectl, and `server` for the port-forward. */
async function firstCall(t, values, secrets, server, files = {}) {
  const control = await namespace(t, 'control');
  for (const [name, stringData] of Object.entries(secrets)) {
    const secret = { apiVersion: 'v1', kind: 'Secret', metadata: { name }, stringData };
    await control.kubectl(['create', '-f-'], secret);
  }
  const notes = await control.install(values, { flags: ['--take-ownership'] });
  const [, name, local, remote] = notes.match(/port-forward service\/(\S+) (\d+):(\d+)/);
  const port = server.behind(await control.get(`service/${name}`), remote);
  const script = notes
    .match(/another terminal.*\n\n((?: .*\n)+)/)[1]
    .replace('./handsoff', 'java -jar "$JAR"')
    .replace(`:${local}`, `:${port}`);
  const cwd = folder();
  symlinkSync(path('examples'), join(cwd, 'examples'));
  Object.entries(files).forEach(([file, text]) => writeFileSync(join(cwd, file), text));
  const env = {
    PATH: process.env.PATH,
    HOME: cwd,
    KUBECONFIG,
    JAR: path('cli/target/quick/handsoff.jar'),
  };
  return succeeded(run('bash', ['--norc', '-euo', 'pipefail', '-c', script], { cwd, env }));
}

test('the image serves by default, as the user and version of the chart', async () => {
  const { spec } = serverPod(await render());
  assert.deepEqual(IMAGE.Cmd, ['serve']);
  assert.equal(IMAGE.User, `${spec.securityContext.runAsUser}:${spec.securityContext.runAsGroup}`);
  assert.equal(
    spec.containers[0].image,
    `handsoff:${IMAGE.Labels['org.opencontainers.image.version']}`,
  );
  const ports = spec.containers[0].ports.map((port) => `${port.containerPort}/tcp`);
  assert.deepEqual(Object.keys(IMAGE.ExposedPorts).sort(), ports.sort());
});

test('the image carries the notices of its libraries', () => {
  const read = (file) => readFileSync(path(`helm/tests/target/image/root/app/${file}`), 'utf8');
  assert.match(read('third-party/NOTICES.txt'), /org\.jfree:jfreechart:\S+\s+GNU Lesser/);
  assert.match(read('third-party/texts/lgpl_v2_1.txt'), /GNU LESSER GENERAL PUBLIC LICENSE/);
});

test('the default values', async (t) => {
  const manifests = await render();
  const secrets = secretsOf(manifests);
  const server = await startServer(t, manifests, secrets);

  await t.test('pass the probes and the test pod', () => assertServes(manifests, secrets, server));

  await t.test('run without root, on a read-only root, with the native transport', () => {
    const proc = (file) => readFileSync(`/proc/${server.child.pid}/${file}`, 'utf8');
    assert.match(proc('status'), /^Uid:(\t65532){4}$/m);
    assert.match(proc('status'), /^CapEff:\t0+$/m);
    assert.match(proc('mounts'), /^\S+ \/ \S+ ro,/m);
    assert.equal(events(server).find((event) => event.message === 'listening').transport, 'epoll');
  });

  await t.test('let the notes make a first call', async (t) => {
    assert.match(await firstCall(t, {}, secrets, server), OPTIMUM);
  });

  await t.test('take up a new token without a restart, and drop the old', async () => {
    const rotated = { 'prod-handsoff-token': { token: 'rotated-0123456789abcdef\n' } };
    server.updateSecrets(rotated);
    await eventually(server, () => assert.match(server.output, /reloaded the tokens/));
    await assertServes(manifests, rotated, server);
    await assertRefused(manifests, secrets, server);
  });

  await t.test('stop cleanly on SIGTERM, having logged JSON and no token', async () => {
    server.child.kill('SIGTERM');
    assert.equal((await server.exited).code, 0);
    assert.equal(events(server).at(-1).message, 'stopped');
    assert.deepEqual(
      events(server).filter((event) => event.level !== 'INFO'),
      [],
    );
    assert.ok(!server.output.includes(secrets['prod-handsoff-token'].token));
  });
});

test('TLS, with a token from an existing Secret', async (t) => {
  const values = {
    server: NO_WARM_UP,
    auth: { existingSecret: 'mine', existingSecretKey: 'tokens.txt' },
    tls: { existingSecret: 'tls' },
    service: { port: 443 },
  };
  const manifests = await render(values);
  const issue = async () => (await authority())('prod-handsoff.control.svc');
  const secrets = {
    mine: { 'tokens.txt': '# rotating\nnew-0123456789abcdef\nold-0123456789abcdef\n' },
    tls: await issue(),
  };
  const server = await startServer(t, manifests, secrets);
  await assertServes(manifests, secrets, server);
  assert.match(await firstCall(t, values, secrets, server), OPTIMUM);

  await t.test('takes up a renewed certificate without a restart', async () => {
    const renewed = { ...secrets, tls: await issue() };
    await assertRefused(manifests, renewed, server);
    server.updateSecrets(renewed);
    await eventually(server, () => assert.match(server.output, /reloaded the certificates/));
    await assertServes(manifests, renewed, server);
  });
});

test('mutual TLS in place of a token', async (t) => {
  const values = {
    server: NO_WARM_UP,
    auth: { enabled: false },
    tls: { existingSecret: 'tls', clientCaSecret: 'stations' },
    test: { serverName: 'solver.example', clientSecret: 'station' },
  };
  const manifests = await render(values);
  const station = await (await authority())('station');
  const tls = await (await authority())('solver.example');
  const secrets = { tls, station, stations: { 'ca.crt': station['ca.crt'] } };
  const server = await startServer(t, manifests, secrets);
  await assertServes(manifests, secrets, server);
  await assertRefused(manifests, { ...secrets, station: tls }, server);
  const files = { 'client.crt': station['tls.crt'], 'client.key': station['tls.key'] };
  assert.match(await firstCall(t, values, secrets, server, files), OPTIMUM);
});

test('no token, with settings that reach the JVM and the server', async (t) => {
  const note = `it's "$(HANDSOFF_HOST)" and $$`;
  const manifests = await render({
    auth: { enabled: false },
    server: { ...NO_WARM_UP, engine: 'dual-simplex', logFormat: 'text' },
    resources: { requests: { cpu: '2500m', memory: '512Mi' }, limits: { memory: '512Mi' } },
    jvm: {
      heapPercent: 25,
      collector: 'Serial',
      extraOptions: ['-XX:+PrintCommandLineFlags', `-XX:ErrorFile=${note}`],
    },
  });
  assert.equal(find(manifests, 'Secret'), undefined);
  const server = await startServer(t, manifests, {});
  const answer = await succeeded(runTestPod(manifests, {}, server));
  assert.match(answer, OPTIMUM);
  assert.match(answer, /dual-simplex/);
  assert.match(server.output, / INFO serving$/m);
  for (const flag of [
    `MaxHeapSize=${128 << 20}`,
    'ActiveProcessorCount=3',
    '+UseSerialGC',
    `ErrorFile=${note}`,
  ]) {
    assert.ok(server.stdout.includes(`-XX:${flag} `), `${flag} is not in ${server.stdout}`);
  }
});
