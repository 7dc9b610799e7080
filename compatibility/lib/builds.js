// Today's build and the released ones, which .ci/check-compatibility has made.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { releases } from '../../helm/tests/lib/releases.js';
import { eventually, path, run, start } from '../../helm/tests/lib/system.js';

function build(name, root) {
  const launcher = join(root, 'target/launcher/bin/handsoff');
  const lib = join(root, 'target/launcher/lib');
  const client = readdirSync(lib).find((jar) => jar.startsWith('handsoff-client-'));
  return {
    name,
    root,
    launcher,
    classPath: join(lib, '*'),
    clientJar: join(lib, client),
    run: (args, options) => run('sh', [launcher, ...args], options),

    /** Starts a server on free ports. It is set up by variables, so those are tried as well. */
    async serve(test) {
      const settings = ['PORT=0', 'METRICS_PORT=0', 'WARM_UP=0', 'LOG_FORMAT=json'];
      const variables = settings.map((setting) => `HANDSOFF_${setting}`);
      const server = start(test, 'env', [...variables, 'sh', launcher, 'serve']);
      const { port, metrics_port } = await eventually(server, () =>
        JSON.parse(server.output.match(/^.*"listening".*$/m)[0]),
      );
      const page = (name) => fetch(`http://127.0.0.1:${metrics_port}/${name}`);
      return Object.assign(server, { port, address: `127.0.0.1:${port}`, page });
    },
  };
}

export const TODAY = build('today', path(''));
export const RELEASES = releases.map(({ name, root }) => build(name, root));
