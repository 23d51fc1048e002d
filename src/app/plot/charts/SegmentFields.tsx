import type { Taper } from '../../../model/spectrum';
import { plainCount } from '../../../model/wording';
import { choicesOf } from '../../widgets/Switch';
import { Select } from '../../widgets/inputs';

const MIN_POWER = 4;

export const TAPER_NAMES: Record<Taper, string> = {
  hann: 'Hann',
  hamming: 'Hamming',
  'blackman-harris': 'Blackman-Harris',
  'flat-top': 'Flat top',
  none: 'None',
};

interface Choice {
  segment?: number;
  taper: Taper;
}

export function SegmentField({
  value,
  longest,
  onChange,
}: {
  value: number | undefined;
  longest: number;
  onChange: (segment: number | undefined) => void;
}) {
  const lengths = Array.from({ length: Math.log2(longest) - MIN_POWER + 1 }, (_, i) => 2 ** (MIN_POWER + i));
  return (
    <label className="field" title="Samples in a segment. Longer ones resolve more, and fewer are averaged">
      Segment
      <Select<number | ''>
        choices={[{ value: '', label: 'Auto' }, ...lengths.map((one) => ({ value: one, label: plainCount(one) }))]}
        value={value ?? ''}
        onChange={(length) => onChange(length || undefined)}
      />
    </label>
  );
}

export function SegmentFields({
  value: { segment, taper },
  longest,
  onChange,
}: {
  value: Choice;
  longest: number;
  onChange: (change: Partial<Choice>) => void;
}) {
  return (
    <>
      <SegmentField value={segment} longest={longest} onChange={(length) => onChange({ segment: length })} />
      <label className="field" title="Hann suits most. Blackman-Harris shows a weak line beside a strong one">
        Taper
        <Select choices={choicesOf(TAPER_NAMES)} value={taper} onChange={(one) => onChange({ taper: one })} />
      </label>
    </>
  );
}
