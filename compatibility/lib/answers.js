// What it means for a line of --json to keep that of a release.
import assert from 'node:assert/strict';

/** The problem alone decides these. Any other field, such as a horizon, keeps only its type. */
const DECIDED = new Set(
  `file state outcome objective fuel alpha inputs trim states plant reach steps active_steps
   idle_share idle_from steps_without_plan final_state final_error`.split(/\s+/),
);
const TOLERANCE = 1e-6;

/** Many plans cost the least here, since gravity takes the same fuel whenever it is met. */
const TIED = /\blanding\.yaml$/;
const DECIDED_AMONG_TIES = new Set([
  'file',
  'state',
  'outcome',
  'objective',
  'fuel',
  'alpha',
  'trim',
]);

const typeOf = (value) => (Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value);

function compare(was, is, at, decided) {
  assert.equal(typeOf(is), typeOf(was), `${at} was of type ${typeOf(was)}, and is ${typeOf(is)}`);
  if (Array.isArray(was)) {
    if (decided) assert.equal(is.length, was.length, `${at} has another length`);
    const items = decided ? was : was.slice(0, 1);
    items.forEach((item, index) => compare(item, is[index], `${at}[${index}]`, decided));
  } else if (typeOf(was) === 'object') {
    for (const key in was) compare(was[key], is[key], `${at}.${key}`, decided);
  } else if (decided) {
    const near = Math.abs(is - was) <= TOLERANCE * Math.max(1, Math.abs(was));
    assert.ok(is === was || near, `${at} was ${was}, and is ${is}`);
  }
}

function decidedIn(line) {
  // A loop without a plan only resists, and one with sensors chooses when to plan again. How they
  // do so is no promise.
  if (line.steps_without_plan > 0 || line.estimate) return new Set(['outcome']);
  return TIED.test(line.file) ? DECIDED_AMONG_TIES : DECIDED;
}

function compareLine({ baseline, ...was }, is, at) {
  // As in every release, the engine is left out where no simplex gave the answer. A released
  // client cannot tell which method did.
  const last = is.stats?.methods?.at(-1);
  if (!last || /^(closed-form|interior-point)$/.test(last)) delete was.stats?.engine;
  const decided = decidedIn(was);
  for (const key in was) compare(was[key], is[key], `${at}: ${key}`, decided.has(key));
  if (baseline) compareLine(baseline, is.baseline ?? {}, `${at}, baseline`);
}

/** Two runs of a command end alike, and the second has every field of the first. */
export function assertKept(was, is) {
  assert.equal(is.code, was.code, `the exit code was ${was.code}, and is ${is.code}\n${is.output}`);
  assert.notEqual(was.stdout, '', was.output);
  const [before, after] = [was, is].map(({ stdout }) => stdout.trim().split('\n').map(JSON.parse));
  assert.equal(after.length, before.length, 'the number of lines has changed');
  before.forEach((line, index) => compareLine(line, after[index], line.file));
}
