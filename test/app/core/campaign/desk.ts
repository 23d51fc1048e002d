import { vi } from 'vitest';
import { CampaignRecord } from '../../../../src/app/core/campaign/record';
import { campaignFile, parseCampaignFile } from '../../../../src/health/campaignFile';
import { rowOf } from '../../../../src/health/campaignRow';
import { judge } from '../../../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../../../src/health/thresholds';
import { browser } from '../../../support/browserStorage';
import { listingOf, makeEngine } from '../../../support/engine';

let now = 0;

/** One user's browser: a real engine and record over a storage of its own. */
export class Desk {
  constructor(stored = {}) {
    this.storage = browser(stored);
    this.reload();
  }

  #act(work) {
    vi.stubGlobal('localStorage', this.storage);
    const result = work(this.record);
    const { kept, pendingSnapshots } = this.record;
    kept.store();
    for (const key of pendingSnapshots.keys()) kept.snapshots.set(key, this.record.snapshotOf(key));
    pendingSnapshots.clear();
    return result;
  }

  reload() {
    this.engine = makeEngine();
    this.record = new CampaignRecord({ isSample: () => false, onJoin() {} });
    this.#act((record) => record.load());
  }

  /** Gives the id of the first recording. With `isRead` false, its verdict stays provisional. */
  async drop(files, { isRead = true, thresholds = DEFAULT_THRESHOLDS } = {}) {
    const [id] = await this.engine.open(listingOf([files].flat()));
    await this.engine.settled();
    const recordings = this.engine.recordings();
    const recording = recordings.find((one) => one.id === id);
    this.#act((record) => {
      for (const open of record.open.keys()) if (!recordings.some((one) => one.id === open)) record.open.delete(open);
      for (const examination of [{ share: 0 }, ...(isRead ? [this.engine.examiner.examine(id)] : [])]) {
        const judged = judge(recording, examination, thresholds);
        record.judge(judged, rowOf(judged, thresholds, ++now));
      }
    });
    return id;
  }

  /** In order of time. */
  get rows() {
    return Array.from(this.record.kept.rows, ([key, row]) => ({ key, ...row })).sort(
      (a, b) => a.span.start - b.span.start || a.span.end - b.span.end,
    );
  }

  /** Types on an open recording's visit, or else on a row by its key. */
  type(idOrRow, changes) {
    this.#act((record) => record.remark(idOrRow.key ?? record.open.get(idOrRow).key, changes));
  }

  save() {
    return this.#act((record) => campaignFile(Array.from(record.kept.rows, ([key, row]) => record.share(key, row))));
  }

  merge(text) {
    return this.#act((record) => record.merge(parseCampaignFile(text)));
  }
}
