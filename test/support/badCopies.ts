import { expect } from 'vitest';
import { openNodeSource } from '../../src/io/nodeSource';
import { scanFiles, TINY } from './engine';

/** The findings that call the copy incomplete, and the kinds of the others but for gaps. */
export function copyFindings({ findings }) {
  const others = findings.filter(({ kind, incompleteCopy }) => !incompleteCopy && kind !== 'gap');
  return { copy: findings.filter(({ incompleteCopy }) => incompleteCopy), others: others.map(({ kind }) => kind) };
}

/** Fails each read of sound files in turn, alone and with all after it, and expects no word about the recording. */
export async function expectFailedReadsBlameNothing(files) {
  for (const lasts of [false, true])
    for (let failing = 1, reads = 1; failing <= reads; failing++) {
      reads = 0;
      const openSource = async (ref) => {
        const source = await openNodeSource(ref);
        const fails = () => ++reads === failing || (lasts && reads > failing);
        const read = (offset, length) => (fails() ? Promise.reject(new Error('pulled')) : source.read(offset, length));
        return { size: source.size, modified: source.modified, read };
      };
      const engine = await scanFiles(files, { openSource, tuning: { ...TINY, readBytes: 4096 } });
      const findings = engine.recordings().flatMap((recording) => recording.findings);
      // Gaps are the engine's to tell from unread time.
      const blame = findings.filter(({ kind }) => kind !== 'unreadable' && kind !== 'gap');
      expect(blame, `read ${failing}`).toEqual([]);
      for (const { reason } of engine.skipped()) expect(reason, `read ${failing}`).toMatch(/could not be read/);
    }
}
