// What a cluster holds against manifests: their schemas, and Pod Security "restricted".
import { ensureNamespace, kubectl } from './cluster.js';

const ofOperator = ({ apiVersion }) => apiVersion.startsWith('monitoring.coreos.com/');

/** The faults of some manifests of one namespace, as sentences. */
export async function faults(manifests) {
  const items = manifests.filter((manifest) => !ofOperator(manifest));
  await ensureNamespace(manifests[0].metadata.namespace);
  // Pod Security refuses a Pod, but only warns of a Deployment.
  const { code, output } = await kubectl(
    ['create', '--dry-run=server', '--validate=strict', '--warnings-as-errors', '-f-'],
    { apiVersion: 'v1', kind: 'List', items },
  );
  const others = await Promise.all(manifests.filter(ofOperator).map(operatorFaults));
  return [...(code === 0 ? [] : [output]), ...others.flat()];
}

/**
 * The cluster has no Prometheus Operator. Its published validators find wrong types and enums, but
 * let unknown fields pass. They do read every field that they know, so one that they never read is
 * misspelt.
 */
async function operatorFaults({ apiVersion, kind, ...body }) {
  const model = (await import(`@kubernetes-models/prometheus-operator/${apiVersion}/${kind}`))[
    kind
  ];
  const unread = new Set();
  try {
    model.prototype.validate.call(watched({ apiVersion, kind, ...body }, '', unread));
  } catch (error) {
    return [error.message];
  }
  return [...unread].map((field) => `unknown field ${field}`);
}

/** A copy of `value` whose fields stand in `unread` until they are read. */
function watched(value, at, unread) {
  if (value === null || typeof value !== 'object') return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, child] of Object.entries(value)) {
    unread.add(`${at}/${key}`);
    copy[key] = watched(child, `${at}/${key}`, unread);
  }
  return new Proxy(copy, {
    get(target, key) {
      unread.delete(`${at}/${String(key)}`);
      return target[key];
    },
  });
}
