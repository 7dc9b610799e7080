// Runs a rendered pod as a kubelet would: the image's layers as a read-only root, with the pod's
// user, arguments, environment and volumes. Only its addresses change, to free ports on loopback.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { environment, find, serverPod } from './helm.js';
import { eventually, folder, freePorts, path, run, start } from './system.js';

const ROOT = path('helm/tests/target/image/root');
const DEVICES = ['/dev/null', '/dev/random', '/dev/urandom'];

export const IMAGE = JSON.parse(
  fs.readFileSync(path('helm/tests/target/image/config.json')),
).config;

/** Kubernetes reads $$ as $, and would replace any other $(NAME). */
const expand = (text) =>
  text.replace(/\$\$|\$\(\w+\)/g, (found) => (found === '$$' ? '$' : 'EXPANDED'));

/** Writes a Secret's keys behind the link `..data`, which a later call swaps in one move. */
function project(directory, source, secrets, group) {
  const version = fs.mkdtempSync(join(directory, '..version-'));
  fs.chmodSync(version, 0o755);
  for (const { key, path: name } of source.items) {
    const content = secrets[source.secretName]?.[key];
    assert.ok(content, `there is no Secret ${source.secretName} with the key ${key}`);
    fs.writeFileSync(join(version, name), content, { mode: source.defaultMode });
    fs.chownSync(join(version, name), 0, group);
    if (!fs.existsSync(join(directory, name)))
      fs.symlinkSync(`..data/${name}`, join(directory, name));
  }
  fs.symlinkSync(basename(version), join(directory, '..next'));
  fs.renameSync(join(directory, '..next'), join(directory, '..data'));
}

/** The arguments of `unshare` that start a pod, and a way to `update` its Secrets afterwards. */
function prepare({ spec }, secrets, { env, args, host = '' }) {
  const [container] = spec.containers;
  const { runAsUser, runAsGroup, fsGroup } = spec.securityContext;
  const hosts = join(folder(), 'hosts');
  fs.writeFileSync(hosts, `127.0.0.1 localhost ${host}\n`, { mode: 0o644 });
  const mounts = [`${hosts}:/etc/hosts:ro`, ...DEVICES.map((device) => `${device}:${device}:rw`)];
  const updates = [];
  for (const { name, mountPath, readOnly } of container.volumeMounts) {
    const { secret } = spec.volumes.find((volume) => volume.name === name);
    const directory = folder();
    fs.chmodSync(directory, 0o777);
    if (secret) updates.push((now) => project(directory, secret, now, fsGroup));
    mounts.push(`${directory}:${mountPath}:${readOnly ? 'ro' : 'rw'}`);
  }
  const update = (now) => updates.forEach((each) => each(now));
  update(secrets);
  // There is no cgroup here, so the JVM is told the memory limit that it would find in one.
  const [java, ...entrypoint] = IMAGE.Entrypoint;
  const memory = `-XX:MaxRAM=${container.resources.limits.memory.replace(/i$/, '')}`;
  const variables = Object.entries(env).map(([name, value]) => `${name}=${expand(value)}`);
  const command = [
    ['--mount', path('helm/tests/lib/enter-container'), ROOT],
    [`${runAsUser}:${runAsGroup}`, `${fsGroup}`, ...mounts],
    ['--', ...IMAGE.Env, ...variables],
    ['--', java, memory, ...entrypoint, ...args.map(expand)],
  ].flat();
  return { command, update };
}

/** The Secrets that the chart itself makes, as {name: {key: text}}. */
export function secretsOf(manifests) {
  const secret = find(manifests, 'Secret');
  return secret ? { [secret.metadata.name]: { token: atob(secret.data.token) } } : {};
}

/** Starts one pod of the Deployment, and waits for its startup probe. */
export async function startServer(test, manifests, secrets) {
  const pod = serverPod(manifests);
  const [container] = pod.spec.containers;
  const free = await freePorts(container.ports.length);
  const moved = (port) =>
    free[container.ports.findIndex((each) => each.name === port || each.containerPort === +port)];
  const env = environment(pod);
  assert.equal(env.HANDSOFF_HOST, '0.0.0.0');
  env.HANDSOFF_HOST = '127.0.0.1';
  env.HANDSOFF_PORT = `${moved(env.HANDSOFF_PORT)}`;
  env.HANDSOFF_METRICS_PORT = `${moved(env.HANDSOFF_METRICS_PORT)}`;

  const { command, update } = prepare(pod, secrets, { env, args: container.args });
  const server = Object.assign(start(test, 'unshare', command), {
    updateSecrets: update,
    /** Where a port of a Service, given by its name or number, leads. */
    behind: (service, port) =>
      moved(
        service.spec.ports.find((each) => each.name === port || each.port === +port).targetPort,
      ),
    async probe(name) {
      const { path: page, port } = container[name].httpGet;
      const response = await fetch(`http://127.0.0.1:${moved(port)}${page}`);
      assert.equal(response.status, 200, `${name}: ${await response.text()}`);
    },
  });
  await eventually(server, () => server.probe('startupProbe'));
  return server;
}

/** Runs the pod of `helm test` to its end. The Service that it names leads to `server`. */
export function runTestPod(manifests, secrets, server) {
  const pod = find(manifests, 'Pod');
  const { args } = pod.spec.containers[0];
  const flag = args.find((arg) => arg.startsWith('--server='));
  const [, host, name, namespace, port] = flag.match(/=(([^.]+)\.([^.]+)\.svc):(\d+)$/);
  const service = find(manifests, 'Service', name);
  assert.equal(service.metadata.namespace, namespace);
  const routed = args.with(args.indexOf(flag), `--server=${host}:${server.behind(service, port)}`);
  return run(
    'unshare',
    prepare(pod, secrets, { env: environment(pod), args: routed, host }).command,
  );
}
