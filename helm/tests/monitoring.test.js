// The rendered alerts and dashboard, on a real Prometheus that scrapes a real server.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { parse } from 'yaml';
import { find, render } from './lib/helm.js';
import { secretsOf, startServer } from './lib/kubelet.js';
import { startPrometheus } from './lib/prometheus.js';
import { eventually, path, run, succeeded } from './lib/system.js';
import { connect } from './lib/traffic.js';

const ALERTS = path('helm/handsoff/files/alerts.yaml');
const ALERT_TESTS = path('helm/tests/alerts.test.yaml');

/** Each selector of a query, and one more for each value that a label's pattern lists. */
function selectors(query) {
  return query.match(/\w+\{[^}]*\}/g).flatMap((selector) => {
    const list = selector.match(/(\w+)[=!]~"(\w+(?:\|\w+)+)"/);
    const each = list?.[2]
      .split('|')
      .map((value) => selector.replace(list[0], `${list[1]}="${value}"`));
    return [selector, ...(each ?? [])];
  });
}

test('each alert fires when it should, and only then', async () => {
  await succeeded(run('promtool', ['check', 'rules', '--lint-fatal', ALERTS]));
  await succeeded(run('promtool', ['test', 'rules', ALERT_TESTS]));
  const checks = parse(readFileSync(ALERT_TESTS, 'utf8')).tests.flatMap(
    (each) => each.alert_rule_test,
  );
  for (const { alert } of parse(readFileSync(ALERTS, 'utf8')).groups[0].rules) {
    const own = checks.filter((check) => check.alertname === alert);
    assert.ok(
      own.some((check) => check.exp_alerts),
      `${alert} is never seen to fire`,
    );
    assert.ok(
      own.some((check) => !check.exp_alerts),
      `${alert} is never seen silent`,
    );
  }
});

test('under traffic', async (t) => {
  const on = { enabled: true };
  const manifests = await render({
    server: { extraArgs: ['--warm-up=0'] },
    // So small that the collector soon runs, and has a pause to show.
    jvm: { extraOptions: ['-Xmn4m'] },
    serviceMonitor: on,
    prometheusRule: on,
    dashboard: on,
  });
  const secrets = secretsOf(manifests);
  const server = await startServer(t, manifests, secrets);
  const service = find(manifests, 'Service', 'prod-handsoff-headless');
  const [endpoint] = find(manifests, 'ServiceMonitor').spec.endpoints;
  const url = new URL(`http://127.0.0.1:${server.behind(service, endpoint.port)}${endpoint.path}`);
  // The labels that the Prometheus Operator would give the target.
  const [{ targetLabel, replacement }] = endpoint.relabelings;
  const labels = { namespace: service.metadata.namespace, [targetLabel]: replacement };
  const rules = find(manifests, 'PrometheusRule').spec;
  const prometheus = await startPrometheus(t, { url, labels, rules });
  const alerts = async () => (await prometheus.get('alerts')).alerts;

  const round = await connect(
    t,
    server.behind(service, 'grpc'),
    secrets['prod-handsoff-token'].token,
  );
  const whileBusy = (attempt) => eventually(server, () => round().then(attempt));
  // Queries ask about the moment of one good scrape, since on a loaded machine the next may fail.
  const time = await whileBusy(async () => {
    const [scraped] = await prometheus.values(
      'timestamp(jvm_gc_pause_seconds_count) and on () changes(handsoff_cache_hits_total[1h]) >= 3',
    );
    return scraped ?? assert.fail('the traffic has not yet been scraped');
  });

  await t.test('promtool finds no fault in the metrics', async () => {
    const input = await (await fetch(url)).text();
    assert.match(input, /^handsoff_solve_duration_seconds_bucket/m);
    const { code, output } = await run('promtool', ['check', 'metrics'], { input });
    assert.deepEqual({ code, output }, { code: 0, output: '' });
  });

  await t.test('every variable and query of the dashboard gives a value', async () => {
    const dashboard = JSON.parse(Object.values(find(manifests, 'ConfigMap').data)[0]);
    const variables = { __rate_interval: '1h', __range: '1h' };
    const fill = (query) =>
      query.replace(/\$(\w+)/g, (_, name) => variables[name] ?? assert.fail(name));
    for (const { name, query } of dashboard.templating.list.filter(
      ({ type }) => type === 'query',
    )) {
      const [, selector, label] = query.match(/^label_values\((.*), (\w+)\)$/);
      [variables[name]] = await prometheus.get(`label/${label}/values`, {
        'match[]': fill(selector),
      });
      assert.ok(variables[name], query);
    }
    const shown = {};
    for (const { title, targets } of dashboard.panels) {
      for (const query of targets.flatMap(({ expr }) => [...selectors(fill(expr)), fill(expr)])) {
        [shown[title]] = await prometheus.values(query, { time });
        assert.notEqual(shown[title], undefined, `${title}: nothing from ${query}`);
      }
    }
    assert.equal(shown['Ready replicas'], 1);
    assert.equal(shown['Open streams'], 2);
    assert.ok(shown['Steps without a plan'] > 0);
    for (const share of ['Warm steps', 'Cache hits']) {
      assert.ok(shown[share] > 0.5 && shown[share] <= 1, `${share}: ${shown[share]}`);
    }
  });

  await t.test('every series that an alert reads exists', async () => {
    for (const { alert, expr } of rules.groups[0].rules) {
      for (const selector of selectors(expr)) {
        const values = await prometheus.values(selector, { time });
        assert.notEqual(values.length, 0, `${alert}: nothing from ${selector}`);
      }
    }
  });

  const assertRaised = async (name, state) => {
    const alert = (await alerts()).find((each) => each.labels.alertname === name);
    assert.equal(alert?.state, state, name);
    assert.deepEqual([alert.labels.namespace, alert.labels.job], ['control', 'prod-handsoff']);
  };

  await t.test('a state out of reach and a missing token raise their alerts', () =>
    whileBusy(async () => {
      await assertRaised('HandsoffStepsWithoutPlan', 'firing');
      await assertRaised('HandsoffBadTokens', 'pending');
      assert.ok(!(await alerts()).some((alert) => alert.labels.alertname.endsWith('Down')));
    }),
  );

  await t.test('and so does the loss of the server', async () => {
    server.child.kill('SIGTERM');
    await eventually(prometheus, () => assertRaised('HandsoffDown', 'pending'));
  });
});
