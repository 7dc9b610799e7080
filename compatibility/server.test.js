// A released server beside today's: what their clients, scrapers and supervisors see.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { eventually } from '../helm/tests/lib/system.js';
import { assertKept } from './lib/answers.js';
import { RELEASES, TODAY } from './lib/builds.js';

/** The type of each metric, and each series. The JVM's own vary, so only their types count. */
async function metrics(server) {
  const text = await (await server.page('metrics')).text();
  // A collector's pauses show only once it has run.
  const types = text.match(/^# TYPE (?!jvm_gc_(pause|concurrent)).*/gm);
  return new Set([...types, ...text.match(/^(handsoff|grpc)_\S+/gm)]);
}

for (const release of RELEASES) {
  test(`today's server stands in for that of ${release.name}`, async (t) => {
    const servers = await Promise.all([release.serve(t), TODAY.serve(t)]);
    const examples = readdirSync(join(release.root, 'examples'))
      .filter((file) => file.endsWith('.yaml'))
      .join(' ');

    for (const command of [
      `solve ${examples} --predict 3 --costates`,
      'analyze rendezvous-paper.yaml',
      'simulate saddle.yaml --steps 60 --baseline 200 --kick 50:0.1,0 --delay 2 --tolerance 1e-9',
    ]) {
      await t.test(`for the released client: ${command.split(' ')[0]}`, async () => {
        const cwd = join(release.root, 'examples');
        const call = ({ address }) =>
          release.run([...command.split(' '), '--json', '--server', address], { cwd });
        assertKept(...(await Promise.all(servers.map(call))));
      });
    }

    await t.test('with every metric, label and bucket', async () => {
      const [was, is] = await Promise.all(servers.map(metrics));
      assert.ok(was.has('handsoff_ready'));
      const gone = [...was].filter((series) => !is.has(series));
      assert.deepEqual(gone.slice(0, 10), [], `${gone.length} are gone, such as ${gone[0]}`);
    });

    await t.test('with the same probes, and exit code 0 after a drain', async () => {
      for (const server of servers) {
        await eventually(server, async () =>
          assert.equal((await server.page('readyz')).status, 200),
        );
        assert.equal((await server.page('healthz')).status, 200);
        server.child.kill('SIGTERM');
        assert.equal((await server.exited).code, 0);
      }
    });
  });
}
