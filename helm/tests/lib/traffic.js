// A little of everything that clients do, round after round.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { promisify } from 'node:util';
import grpc from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { path } from './system.js';

const contract = loadSync(path('proto/src/main/protobuf/handsoff/v1/solver.proto'), {
  enums: String,
});
const { SolverService } = grpc.loadPackageDefinition(contract).handsoff.v1;

/** x(k+1) = 1.1 x(k) + u(k) with |u| <= 1, which can be brought to rest from |x| < 10. */
const GROWTH = 1.1;
const problem = {
  plant: { time: 'TIME_DOMAIN_DISCRETE', a: [{ values: [GROWTH] }], b: [{ values: [1] }] },
  alpha: 1,
  inputMax: [1],
};

/** Opens two control streams, one with sensors, and gives a function that makes a round of calls. */
export async function connect(test, port, token) {
  const options = { 'grpc.enable_http_proxy': 0 };
  const client = new SolverService(`127.0.0.1:${port}`, grpc.credentials.createInsecure(), options);
  const headers = grpc.Metadata.fromHttp2Headers({ authorization: `Bearer ${token}` });
  const solve = promisify(client.solve.bind(client));
  test.after(() => client.close());
  async function control(open) {
    const stream = client.control(headers).on('error', () => {}); // It ends with the server.
    const exchange = async (request) => {
      stream.write(request);
      return (await once(stream, 'data'))[0];
    };
    assert.ok((await exchange({ open })).ready);
    return exchange;
  }
  const send = await control({ problem });
  const sense = await control({
    problem,
    sensors: { c: [{ values: [1] }], noise: [0.1] },
    estimate: { state: [0], covariance: [{ values: [1] }] },
  });

  let step = 0;
  let sensed = 0;
  return async () => {
    for (let k = 0, state = 8; k < 20; k++) {
      const { command } = await send({ measurement: { step: step++, state: [state] } });
      state = GROWTH * state + command.input[0];
    }
    assert.ok((await sense({ measurement: { step: sensed++, outputs: [0] } })).command);
    const lost = await send({ measurement: { step: step++, state: [20] } });
    assert.equal(lost.command.outcome, 'OUTCOME_INFEASIBLE');
    assert.equal((await solve({ problem, state: [5] }, headers)).outcome, 'OUTCOME_OPTIMAL');
    const slewed = { problem: { ...problem, inputChangeMax: [0.5] }, state: [5] };
    assert.equal((await solve(slewed, headers)).outcome, 'OUTCOME_OPTIMAL');
    await assert.rejects(solve({ problem, state: [] }, headers), {
      code: grpc.status.INVALID_ARGUMENT,
    });
    await assert.rejects(solve({ problem, state: [5] }), { code: grpc.status.UNAUTHENTICATED });
  };
}
