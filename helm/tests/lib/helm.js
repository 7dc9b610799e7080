// Real Helm, cut off from the user's own settings and clusters.
import { parseAllDocuments } from 'yaml';
import { folder, path, run, succeeded } from './system.js';

export const CHART = path('helm/handsoff');
const home = folder();

/** Runs Helm with `values`, unless null, as its values file. */
export const helm = (args, values = {}, kubeconfig = '/dev/null') =>
  run('helm', values ? [...args, '--values=-'] : args, {
    input: JSON.stringify(values),
    env: { PATH: process.env.PATH, HOME: home, KUBECONFIG: kubeconfig },
  });

/** The manifests of a release, read as YAML 1.1 as Kubernetes does: there, `no` is false. */
export async function render(
  values = {},
  { release = 'prod', namespace = 'control', chart = CHART } = {},
) {
  const text = await succeeded(helm(['template', release, chart, '-n', namespace], values));
  return parseAllDocuments(text, { version: '1.1' }).map((document) => {
    if (document.errors.length > 0) throw document.errors[0];
    return document.toJS();
  });
}

/** The first manifest of a kind, or the one with that name. */
export const find = (manifests, kind, name) =>
  manifests.find((each) => each.kind === kind && (!name || each.metadata.name === name));

export const serverPod = (manifests) => find(manifests, 'Deployment').spec.template;

export const environment = (pod) =>
  Object.fromEntries((pod.spec.containers[0].env ?? []).map(({ name, value }) => [name, value]));
