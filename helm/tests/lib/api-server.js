// Just enough of a Kubernetes API server for Helm to install, upgrade and uninstall against: it
// stores objects and gives them back, and runs nothing.
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import protobuf from 'protobufjs';
import { parse } from 'yaml';
import { folder, listen } from './system.js';

const KINDS = {
  '/api/v1': ['Pod', 'Secret', 'Service'],
  '/apis/apps/v1': ['Deployment'],
  '/apis/policy/v1': ['PodDisruptionBudget'],
};
const NOT_FOUND = {
  apiVersion: 'v1',
  kind: 'Status',
  status: 'Failure',
  reason: 'NotFound',
  code: 404,
};

/** Helm sends its record of a release, a Secret, in the protobuf encoding of Kubernetes. */
const PROTOBUF_MAGIC = 'k8s\0';
const Envelope = protobuf
  .parse(
    `syntax = "proto3";
     message Envelope { Secret raw = 2; }
     message Secret { Metadata metadata = 1; map<string, bytes> data = 2; }
     message Metadata { string name = 1; map<string, string> labels = 11; }`,
  )
  .root.lookupType('Envelope');

function decode(body) {
  if (!body.toString().startsWith(PROTOBUF_MAGIC)) return parse(body.toString());
  const envelope = Envelope.decode(body.subarray(PROTOBUF_MAGIC.length));
  return { apiVersion: 'v1', kind: 'Secret', ...envelope.toJSON().raw };
}

function discovery(path) {
  if (path === '/version') return { major: '1', minor: '30', gitVersion: 'v1.30.0' };
  if (path === '/api') return { kind: 'APIVersions', versions: ['v1'] };
  if (path === '/apis') {
    const groups = ['apps', 'policy'].map((name) => {
      const version = { groupVersion: `${name}/v1`, version: 'v1' };
      return { name, versions: [version], preferredVersion: version };
    });
    return { kind: 'APIGroupList', groups };
  }
  return (
    KINDS[path] && {
      kind: 'APIResourceList',
      groupVersion: path.replace(/^\/apis?\//, ''),
      resources: KINDS[path].map((kind) => ({
        kind,
        name: `${kind.toLowerCase()}s`,
        namespaced: true,
        verbs: ['create', 'delete', 'get', 'list', 'patch'],
      })),
    }
  );
}

function answer(objects, method, path, body) {
  if (method === 'GET' && path.endsWith('/secrets')) {
    // Helm lists only its own records of the release.
    const items = [...objects.values()].filter((each) => each.metadata.labels?.owner === 'helm');
    return { apiVersion: 'v1', kind: 'SecretList', items };
  }
  if (method === 'GET') return discovery(path) ?? objects.get(path);
  if (method === 'DELETE') return objects.delete(path) && { kind: 'Status', status: 'Success' };
  // Helm applies on the server's side, so even a PATCH holds the whole object.
  const object = decode(body);
  objects.set(method === 'POST' ? `${path}/${object.metadata.name}` : path, object);
  return object;
}

/** Gives the `objects` by their path, and a `kubeconfig` that leads to them. */
export async function startApiServer(test) {
  const objects = new Map();
  const server = createServer(async (request, response) => {
    const path = request.url.split('?')[0];
    const found = answer(objects, request.method, path, await buffer(request));
    response.writeHead(found ? 200 : 404, { 'content-type': 'application/json' });
    response.end(JSON.stringify(found || NOT_FOUND));
  });
  const port = await listen(server);
  test.after(() => server.close().closeAllConnections());
  const kubeconfig = join(folder(), 'kubeconfig');
  const config = {
    clusters: [{ name: 'mock', cluster: { server: `http://127.0.0.1:${port}` } }],
    contexts: [{ name: 'mock', context: { cluster: 'mock' } }],
    'current-context': 'mock',
  };
  writeFileSync(kubeconfig, JSON.stringify(config), { mode: 0o600 });
  return { objects, kubeconfig };
}
