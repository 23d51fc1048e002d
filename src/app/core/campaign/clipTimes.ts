import { useMemo } from 'react';
import { isTrimmed } from '../../../model/deployment';
import type { Finding } from '../../../model/finding';
import type { Recording } from '../../../model/recording';
import { useVerdicts } from './verdicts';

/**
 * A format places clipping from its first sample to its last, which with a deck at both ends marks all of the seafloor
 * too. The function that this gives puts such a finding where the scan saw it.
 */
export function useClipTimes(): (recording: Recording) => Recording {
  const judged = useVerdicts((state) => state.judged);
  return useMemo(
    () => (recording) => {
      const { deployed, profiles } = judged.get(recording.id)?.examination ?? {};
      if (!isTrimmed(deployed)) return recording;
      const placed = (finding: Finding): Finding => {
        const {
          kind,
          channels: [id = ''],
          places,
        } = finding;
        const spans =
          kind === 'saturation' && places.length === 1 && finding.share === undefined ? profiles?.get(id)?.clipped : [];
        return spans?.length ? { ...finding, places: spans.map((span) => ({ span })) } : finding;
      };
      return { ...recording, findings: recording.findings.map(placed) };
    },
    [judged],
  );
}
