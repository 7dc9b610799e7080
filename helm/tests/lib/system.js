// Processes, ports, folders and waiting. Each is tied to a test, and is gone when that ends.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

/** Far more than anything here takes, even on a loaded machine. */
const PATIENCE_MS = 240_000;

/** A path from the top of the repository. */
export const path = (relative) => fileURLToPath(new URL(`../../../${relative}`, import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), 'handsoff-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export const folder = () => mkdtempSync(join(scratch, 'test-'));

function launch(command, args, { input, ...options }) {
  const child = spawn(command, args, options);
  const launched = { child, stdout: '', output: '', running: true };
  child.stdout.setEncoding('utf8').on('data', (text) => (launched.stdout += text));
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => (launched.output += text));
  }
  child.stdin.on('error', () => {}).end(input); // A command may exit without reading.
  launched.exited = new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code) => resolve(Object.assign(launched, { code, running: false })));
  });
  return launched;
}

/** Runs a command to its end: gives its `code`, its `stdout`, and both streams as `output`. */
export const run = (command, args, options = {}) =>
  launch(command, args, { timeout: PATIENCE_MS, killSignal: 'SIGKILL', ...options }).exited;

/** The standard output of a command that must succeed. */
export async function succeeded(running) {
  const { code, stdout, output } = await running;
  if (code !== 0) throw new Error(`exit code ${code}:\n${output}`);
  return stdout;
}

/** Starts a command that runs until the test ends. */
export function start(test, command, args) {
  const started = launch(command, args, {});
  test.after(() => {
    started.child.kill('SIGKILL');
    return started.exited;
  });
  return started;
}

/** Repeats `attempt` until it does not throw. It gives up early if `peer` has exited. */
export async function eventually(peer, attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (cause) {
      if (!peer.running || Date.now() > deadline) {
        throw new Error(`${cause.message}\n${peer.output}`, { cause });
      }
      await sleep(200);
    }
  }
}

export async function listen(server) {
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return server.address().port;
}

/** Ports that were free a moment ago, all different. */
export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer());
  const ports = await Promise.all(servers.map(listen));
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  return ports;
}
