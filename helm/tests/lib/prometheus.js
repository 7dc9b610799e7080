import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, folder, freePorts, start } from './system.js';

/** Starts a real Prometheus that scrapes one target and evaluates `rules`, every second. */
export async function startPrometheus(test, { url, labels, rules }) {
  const home = folder();
  const write = (name, content) => {
    writeFileSync(join(home, name), JSON.stringify(content));
    return join(home, name);
  };
  const config = write('prometheus.yaml', {
    global: { scrape_interval: '1s', evaluation_interval: '1s' },
    rule_files: [write('rules.yaml', rules)],
    scrape_configs: [
      {
        job_name: 'pods',
        metrics_path: url.pathname,
        static_configs: [{ targets: [url.host], labels }],
      },
    ],
  });
  const [port] = await freePorts(1);
  const prometheus = start(test, 'prometheus', [
    `--config.file=${config}`,
    `--storage.tsdb.path=${home}/data`,
    `--web.listen-address=127.0.0.1:${port}`,
  ]);
  prometheus.get = async (page, parameters = {}) => {
    const search = new URLSearchParams(parameters);
    const reply = await (await fetch(`http://127.0.0.1:${port}/api/v1/${page}?${search}`)).json();
    assert.equal(reply.status, 'success', `${reply.error} in ${JSON.stringify(parameters)}`);
    return reply.data;
  };
  /** The values of a query, without the NaN that stands for 0 / 0. */
  prometheus.values = async (query, parameters) =>
    (await prometheus.get('query', { query, ...parameters })).result
      .map(({ value }) => +value[1])
      .filter(Number.isFinite);
  await eventually(prometheus, () => prometheus.values('up'));
  return prometheus;
}
