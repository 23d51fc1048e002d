import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { listPath } from '../../src/io/nodeListing';

export const CASES = fileURLToPath(new URL('../../../shared/cases', import.meta.url));
export const hasCases = existsSync(CASES);
export const WITHOUT_CASES = 'skipped: the conformance cases are not in ../shared/cases';

export function caseNames(format) {
  return hasCases ? readdirSync(join(CASES, format)) : [];
}

export function caseFiles(format, name) {
  const { open = 'data' } = JSON.parse(readFileSync(join(CASES, format, name, 'expected.json'), 'utf8'));
  const { files } = listPath(join(CASES, format, name, open));
  return files.map(({ path, ref }) => ({ path, bytes: new Uint8Array(readFileSync(ref.path)) }));
}
