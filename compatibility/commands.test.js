// The command line: each command is run by a release and by today's build, on the release's files.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import { folder, listen, run, succeeded } from '../helm/tests/lib/system.js';
import { assertKept } from './lib/answers.js';
import { RELEASES, TODAY } from './lib/builds.js';
import { addedBy, SADDLE } from './lib/usage.js';

const DATA = 'cli/src/test/resources/io/handsoff/cli/files';

function problemWith(b) {
  const file = join(folder(), 'problem.json');
  const a = [
    [1.2, 0],
    [0, 1.5],
  ];
  const problem = { plant: { time: 'discrete', a, b }, inputMax: 1, state: [3, 1] };
  writeFileSync(file, JSON.stringify(problem));
  return file;
}

/** The flags in a help text, each with whether it takes a value, and with its default. */
function flags(help) {
  const entries = help.matchAll(/^ {2}(?:(-\w), | {4})(--[\w-]+)(\[?=)?(.*(?:\n {8,}.*)*)/gm);
  return new Map(
    [...entries].map(([, short, name, value, text]) => [
      name,
      { short, value, default: text.match(/Default:\s+(\S+?)\.?(\s|$)/)?.[1] },
    ]),
  );
}

/** Every key of a problem file that the schema names. */
function keys(schema) {
  const sections = { '': schema, ...schema.definitions };
  return Object.entries(sections).flatMap(([section, { properties = {} }]) =>
    Object.keys(properties).map((key) => (section ? `${section}.${key}` : key)),
  );
}

for (const release of RELEASES) {
  const added = addedBy(release);
  const both = (args) =>
    Promise.all([release, TODAY].map((build) => build.run(args, { cwd: release.root })));

  test(`the problem files of ${release.name} give the same plans`, async () => {
    const examples = readdirSync(join(release.root, 'examples'))
      .filter((file) => file.endsWith('.yaml'))
      .map((file) => `examples/${file}`);
    const formats = added.matrices.map((name) => problemWith(join(release.root, DATA, name)));
    const files = [...examples, added.problem, ...formats];
    const [was, is] = await both(['solve', '--json', ...files]);
    assert.equal(was.stdout.trim().split('\n').length, files.length, was.output);
    assertKept(was, is);
  });

  test(`the schema has every key of ${release.name}`, () => {
    const [was, is] = [release, TODAY].map(({ root }) =>
      keys(JSON.parse(readFileSync(join(root, 'schema/problem.schema.json')))),
    );
    assert.ok(was.includes('plant.a'));
    for (const key of was) assert.ok(is.includes(key), `${key} is gone`);
  });

  test(`the JSON fields and exit codes of ${release.name} are kept`, async (t) => {
    for (const command of added.json) {
      await t.test(command, async () =>
        assertKept(...(await both([...command.split(' '), '--json']))),
      );
    }
  });

  test(`the CSV columns of ${release.name} are kept`, async () => {
    for (const command of added.csv) {
      const [was, is] = await Promise.all(
        [release, TODAY].map(async (build) => {
          const csv = join(folder(), 'plan.csv');
          await succeeded(build.run([...command.split(' '), '--csv', csv], { cwd: release.root }));
          return readFileSync(csv, 'utf8').split(/\r?\n/)[0].split(',');
        }),
      );
      assert.deepEqual(is.slice(0, was.length), was, command);
    }
  });

  test(`the flags of ${release.name} and their defaults are kept`, async () => {
    const overview = await succeeded(release.run(['--help']));
    const commands = overview.match(/^Commands:\n(.*?)\n\n/ms)[1].match(/(?<=^ {2})\w+/gm);
    for (const command of commands) {
      const helps = await both([command, '--help']);
      const [was, is] = helps.map(({ stdout }) => flags(stdout));
      assert.ok(was.has('--help'), helps[0].output);
      for (const [name, before] of was) {
        assert.ok(is.has(name), `${command} ${name} is gone`);
        for (const [part, value] of Object.entries(before)) {
          // A flag may gain a short name or a stated default, but not a value that it needs.
          if (value === undefined && part !== 'value') continue;
          const now = is.get(name)[part];
          assert.equal(now, value, `${command} ${name}: the ${part} was ${value}, and is ${now}`);
        }
      }
    }
  });

  test(`failures have the exit codes of ${release.name}`, async (t) => {
    const rude = createServer((socket) => socket.destroy());
    const port = await listen(rude);
    t.after(() => rude.close());
    for (const [code, command] of [
      [2, `solve ${SADDLE} --no-such-flag`],
      [2, 'solve no-such-file.yaml'],
      [2, `solve ${SADDLE} --alpha 0.5`],
      [2, 'serve --port 0 --metrics-port 0 --token-file no-such-file'],
      [3, `solve ${SADDLE} --server 127.0.0.1:${port}`],
      [3, `serve --port ${port} --metrics-port 0`],
      [70, `solve ${SADDLE} >/dev/full`],
    ]) {
      const ends = await Promise.all(
        [release, TODAY].map(({ launcher }) =>
          run('sh', ['-c', `exec sh "$0" ${command}`, launcher], { cwd: release.root }),
        ),
      );
      for (const end of ends) assert.equal(end.code, code, `${command}\n${end.output}`);
    }
  });
}
