import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder, run, succeeded } from './system.js';

async function request(name, ...args) {
  const cwd = folder();
  const key = '-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout tls.key'.split(' ');
  const certificate = ['-x509', '-days', '2', '-subj', `/CN=${name}`, '-out', 'tls.crt'];
  await succeeded(run('openssl', ['req', ...key, ...certificate, ...args], { cwd }));
  return (file) => join(cwd, file);
}

/** A new authority, as a function that issues the data of a Secret like cert-manager's. */
export async function authority() {
  const ca = await request('authority');
  return async (name) => {
    const signer = ['-CA', ca('tls.crt'), '-CAkey', ca('tls.key')];
    const leaf = ['-addext', `subjectAltName=DNS:${name}`, '-addext', 'basicConstraints=CA:FALSE'];
    const issued = await request(name, ...signer, ...leaf);
    return {
      'ca.crt': readFileSync(ca('tls.crt'), 'utf8'),
      'tls.crt': readFileSync(issued('tls.crt'), 'utf8'),
      'tls.key': readFileSync(issued('tls.key'), 'utf8'),
    };
  };
}
