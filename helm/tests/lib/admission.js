// What an API server would hold against a manifest: its schema, and Pod Security "restricted".

const DNS_LABEL = /^[a-z]([a-z0-9-]{0,61}[a-z0-9])?$/;
const RESTRICTED_VOLUMES =
  /^(configMap|csi|downwardAPI|emptyDir|ephemeral|persistentVolumeClaim|projected|secret)$/;

/** The faults of a manifest, as sentences. */
export async function faults(manifest) {
  const pod = manifest.kind === 'Pod' ? manifest : manifest.spec?.template;
  return [
    ...(await schemaFaults(manifest)),
    ...nameFaults(manifest),
    ...(pod ? restrictedFaults(pod.spec) : []),
  ];
}

/**
 * The published validators find wrong types and enums, but let unknown fields pass. They do read
 * every field that they know, so one that they never read is misspelt.
 */
async function schemaFaults({ apiVersion, kind, ...body }) {
  const models = apiVersion.startsWith('monitoring.coreos.com/')
    ? '@kubernetes-models/prometheus-operator'
    : 'kubernetes-models';
  const model = (await import(`${models}/${apiVersion}/${kind}`))[kind];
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

function nameFaults({ kind, metadata: { name } }) {
  const valid = kind !== 'Service' || DNS_LABEL.test(name);
  return valid ? [] : [`${name} cannot name a Service`];
}

/** The Pod Security Standards, but for the rules on fields that the chart never sets. */
function restrictedFaults(spec) {
  const volumeTypes = spec.volumes.flatMap(Object.keys).filter((key) => key !== 'name');
  const rules = [
    ['host namespaces', !(spec.hostNetwork || spec.hostPID || spec.hostIPC)],
    ['volume types', volumeTypes.every((type) => RESTRICTED_VOLUMES.test(type))],
  ];
  for (const container of [...spec.containers, ...(spec.initContainers ?? [])]) {
    const own = container.securityContext ?? {};
    const context = { ...spec.securityContext, ...own };
    const { add = [], drop = [] } = own.capabilities ?? {};
    rules.push(
      ['host ports', (container.ports ?? []).every((port) => !port.hostPort)],
      ['privileged', !own.privileged],
      ['privilege escalation', own.allowPrivilegeEscalation === false],
      ['root', context.runAsNonRoot === true && context.runAsUser !== 0],
      ['seccomp', ['RuntimeDefault', 'Localhost'].includes(context.seccompProfile?.type)],
      ['capabilities', drop.includes('ALL') && add.every((each) => each === 'NET_BIND_SERVICE')],
    );
  }
  return rules.filter(([, kept]) => !kept).map(([rule]) => `not restricted: ${rule}`);
}
