// The Java client: its signatures, and programs that were compiled against a release.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { folder, path, run, succeeded } from '../helm/tests/lib/system.js';
import { RELEASES, TODAY } from './lib/builds.js';

/** Compiles the Java in a release's manual, and gives each program with what the page says it prints. */
async function programs(release) {
  const page = readFileSync(join(release.root, 'docs/java-client.md'), 'utf8');
  const blocks = (language) =>
    [...page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(
      (found) => found[1],
    );
  const [station, ...rest] = blocks('java');
  // The snippet on TLS names hosts that are not ours.
  const snippets = rest
    .filter((block) => !block.includes('example.com'))
    .join('')
    .replaceAll('"localhost:50051"', 'args[0]');
  assert.doesNotMatch(snippets, /"[^"\s]+:\d+"/, 'an address that is not of this test');

  const classes = folder();
  writeFileSync(join(classes, 'ControlStation.java'), station);
  writeFileSync(
    join(classes, 'Snippets.java'),
    `import io.handsoff.client.*; import java.time.*; import java.util.concurrent.*;
     class Snippets { public static void main(String[] args) throws Exception { ${snippets} } }`,
  );
  const sources = ['ControlStation.java', 'Snippets.java'];
  await succeeded(
    run('javac', ['-proc:none', '-cp', release.classPath, ...sources], { cwd: classes }),
  );
  const comments = snippets.match(/(?<=; +\/\/ ).*\n/g).join('');
  return { classes, printed: { ControlStation: blocks('text')[0], Snippets: comments } };
}

for (const release of RELEASES) {
  test(`the client has every public signature of ${release.name}`, async () => {
    const jars = [`-Dreleased=${release.clientJar}`, `-Dtoday=${TODAY.clientJar}`];
    await succeeded(run('mvn', ['-B', '-q', '-f', path('compatibility'), ...jars]));
  });

  test(`the programs in the manual of ${release.name} run on today's client and server`, async (t) => {
    const [old, today, { classes, printed }] = await Promise.all([
      release.serve(t),
      TODAY.serve(t),
      programs(release),
    ]);
    // Either side may be upgraded first.
    for (const [client, server, name] of [
      [release, today, 'the server upgraded'],
      [TODAY, old, 'the client upgraded'],
      [TODAY, today, 'both upgraded'],
    ]) {
      await t.test(`with ${name}`, async () => {
        const options = ['-XX:TieredStopAtLevel=1', '-Duser.language=en', '-Duser.country=US'];
        options.push('-cp', classes + delimiter + client.classPath);
        for (const [main, text] of Object.entries(printed)) {
          assert.equal(await succeeded(run('java', [...options, main, server.address])), text);
        }
      });
    }
  });
}
