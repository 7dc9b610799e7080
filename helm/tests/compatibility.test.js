// Values that were written for a released chart mean the same to today's.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { parse } from 'yaml';
import { CHART, find, render } from './lib/helm.js';
import { releases } from './lib/releases.js';
import { path } from './lib/system.js';

const read = (...parts) => readFileSync(join(...parts), 'utf8');
const isObject = (value) => value?.constructor === Object;

/** What differs from one release or one rendering to the next by design. */
const FREE =
  /\.(helm\.sh\/chart|app\.kubernetes\.io\/version|data\.token|data\.\S+\.json|spec\.groups)$/;

/** A pod that stops may go on serving for longer than it did, but never for less long. */
const AT_LEAST = /\.(preStop\.sleep\.seconds|terminationGracePeriodSeconds)$/;

/** `is` has all of `was`. It may have more keys, and more items in a list of named things. */
function assertHolds(was, is, at) {
  assert.notEqual(is, undefined, `${at} is gone`);
  if (FREE.test(at)) return;
  if (AT_LEAST.test(at)) {
    assert.ok(is >= was, `${at} was ${was}, and is only ${is}`);
  } else if (isObject(was)) {
    for (const key in was) assertHolds(was[key], is[key], `${at}.${key}`);
  } else if (Array.isArray(was) && was[0]?.name) {
    for (const item of was) {
      assertHolds(
        item,
        is.find(({ name }) => name === item.name),
        `${at}[${item.name}]`,
      );
    }
  } else {
    assert.deepEqual(is, was, `${at} was ${JSON.stringify(was)}, and is ${JSON.stringify(is)}`);
  }
}

/** For each keyword of a schema, whether today's admits all that the released one did. */
const within = (few, many) => [few].flat().every((item) => [many].flat().includes(item));
const ADMITS = {
  description: () => true,
  title: () => true,
  enum: within,
  type: within,
  required: (was, is) => within(is, was),
  minimum: (was, is) => is <= was,
  maximum: (was, is) => is >= was,
  maxLength: (was, is) => is >= was,
};

function assertAdmits(was, is, at) {
  assert.ok(is, `${at} is gone`);
  for (const section of ['properties', 'definitions']) {
    for (const key in was[section]) {
      assertAdmits(was[section][key], is[section]?.[key], `${at}.${key}`);
    }
  }
  for (const [keyword, rule] of Object.entries(is)) {
    if (keyword === 'properties' || keyword === 'definitions') continue;
    if (isObject(rule) && isObject(was[keyword])) {
      assertAdmits(was[keyword], rule, `${at}.${keyword}`);
    } else {
      const admits = ADMITS[keyword] ?? isDeepStrictEqual;
      assert.ok(admits(was[keyword], rule), `${at} has a stricter ${keyword}`);
    }
  }
}

/** The keys of `defaults` that none of `sets` changes. */
const unchanged = (defaults, sets) =>
  Object.entries(defaults).flatMap(([key, value]) => {
    const given = sets.map((set) => set[key]).filter((each) => each !== undefined);
    if (given.every((each) => isDeepStrictEqual(each, value))) return [key];
    // A security context is passed on whole.
    const deeper = isObject(value) && !/securityContext/i.test(key);
    return deeper ? unchanged(value, given).map((rest) => `${key}.${rest}`) : [];
  });

for (const { name, root, chart } of releases) {
  const defaults = parse(read(chart, 'values.yaml'));

  test(`the defaults of ${name} are kept`, () => {
    assertHolds(defaults, parse(read(CHART, 'values.yaml')), 'values');
  });

  test(`the schema admits all that it did in ${name}`, () => {
    const [was, is] = [chart, CHART].map((each) => JSON.parse(read(each, 'values.schema.json')));
    assertAdmits(was, is, 'values');
  });

  test(`every value of ${name} has the same effect`, async () => {
    const sets = [
      read(root, 'helm/tests/everything.yaml'),
      ...read(path('compatibility/other-values.yaml')).split(/^---$/m),
      ...read(root, 'docs/kubernetes.md').match(/(?<=```yaml\n).*?(?=```)/gs),
    ].map((text) => parse(text));
    assert.deepEqual(unchanged(defaults, sets), [], 'set these in compatibility/other-values.yaml');

    for (const given of [defaults, ...sets]) {
      // The default tag is the chart's version.
      const values = { ...given, image: { ...given.image, tag: given.image?.tag || 'same' } };
      const [was, is] = await Promise.all([render(values, { chart }), render(values)]);
      assert.equal(is.length, was.length, `other manifests come from ${JSON.stringify(given)}`);
      for (const manifest of was) {
        assertHolds(manifest, find(is, manifest.kind, manifest.metadata.name), manifest.kind);
      }
    }
  });

  test(`the alerts of ${name} keep the names and severities that route them`, () => {
    const [was, is] = [chart, CHART].map((each) => {
      const { rules } = parse(read(each, 'files/alerts.yaml')).groups[0];
      return Object.fromEntries(rules.map(({ alert, labels }) => [alert, labels]));
    });
    assertHolds(was, is, 'alerts');
  });
}
