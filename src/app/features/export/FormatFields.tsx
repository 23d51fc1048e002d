import { parseNumber } from '../../../io/typed/number';
import { rateOn } from '../../../model/rate';
import { CODE_LENGTHS } from '../../../model/seed';
import { plainRate } from '../../../model/wording';
import { findChannel } from '../../core/library/store';
import { StationText, stationName, withStation } from '../../core/view/Station';
import { FieldProblem } from '../../core/controls/NumberField';
import { LinkButton } from '../../widgets/Button';
import { Checkbox, Select } from '../../widgets/inputs';
import { CodeInput, typeCodes, useSuggestedCodes } from './codes';
import { Field, Options } from './Field';
import { LAYOUTS, type Part } from './request';
import { choose, type FileLayout, useExport } from './store';

/** The lowest rate that players commonly take. */
const PLAYABLE_HZ = 8000;

const LAYOUT_CHOICES = (Object.keys(LAYOUTS) as FileLayout[]).map((value) => ({ value, label: LAYOUTS[value].label }));

function StationCodes({ part: { recording, request }, station }: { part: Part; station: string | undefined }) {
  const typed = useExport(({ codes }) => codes.get(recording.id));
  const suggested = [...useSuggestedCodes(recording, request).values()];
  return (
    <div className="export-codes row">
      <StationText name={station} />
      {(['network', 'station', 'location'] as const).map((part) => {
        const [shared, ...others] = new Set(suggested.map((one) => one[part]));
        const label = part[0]!.toUpperCase() + part.slice(1);
        return (
          <label key={part} className="field">
            {label}
            <CodeInput
              label={withStation(station, label)}
              length={CODE_LENGTHS[part]}
              value={typed?.[part] ?? (others.length > 0 ? '' : shared)}
              placeholder={others.length > 0 ? 'own' : undefined}
              onChange={(code) =>
                typeCodes(recording.id, { [part]: code === '' && others.length > 0 ? undefined : code })
              }
            />
          </label>
        );
      })}
    </div>
  );
}

export function MseedFields({ parts }: { parts: readonly Part[] }) {
  const { layout, mseedEncoding, resample } = useExport();
  const allFiltered = parts.every(({ request }) => request.filters?.every(Boolean));
  return (
    <>
      <Field name="Codes">
        {parts.map((part) => {
          const { id } = part.recording;
          return <StationCodes key={id} part={part} station={parts.length > 1 ? stationName(id) : undefined} />;
        })}
      </Field>
      <Field name="Files">
        <Select
          aria-label="Files"
          choices={LAYOUT_CHOICES}
          value={layout}
          onChange={(value) => choose({ layout: value })}
        />
      </Field>
      {!allFiltered && (
        <Options
          name="Counts as"
          labels={{ steim2: 'Steim2', int32: 'Int32' }}
          value={mseedEncoding}
          onChange={(value) => choose({ mseedEncoding: value })}
        />
      )}
      <Field name="Drift">
        <Checkbox className="field" checked={resample} onChange={(on) => choose({ resample: on })}>
          Resample onto the nominal rate
        </Checkbox>
      </Field>
    </>
  );
}

/** The rate that it names is that of the first channel. */
export function WavFields({ part: { recording, request } }: { part: Part }) {
  const { wavEncoding, speed, gaps } = useExport();
  const channel = findChannel(recording, request.channels[0] ?? '');
  const rate = channel ? rateOn(channel, recording, request.clock) : 0;
  const { value: factor = 0, problem } = parseNumber(speed);
  const playedHz = Math.round(rate * factor);
  return (
    <>
      <Options
        name="Samples"
        labels={{ float32: '32-bit float', pcm16: 'PCM 16', pcm24: 'PCM 24', pcm32: 'PCM 32' }}
        value={wavEncoding}
        onChange={(value) => choose({ wavEncoding: value })}
      />
      <Field name="Speed">
        <label className="field">
          <input
            className="export-speed"
            aria-label="Speed"
            aria-invalid={problem !== undefined}
            inputMode="decimal"
            value={speed}
            onChange={({ target }) => choose({ speed: target.value })}
          />
          × {playedHz > 0 && <span className="muted">plays at {plainRate(playedHz)}</span>}
        </label>
        <FieldProblem problem={problem} />
        {!problem && rate > 0 && playedHz < PLAYABLE_HZ && (
          <LinkButton onClick={() => choose({ speed: String(Math.ceil(PLAYABLE_HZ / rate)) })}>
            Make it audible
          </LinkButton>
        )}
      </Field>
      <Options
        name="Gaps"
        labels={{ silence: 'Silence', skip: 'Skip' }}
        value={gaps}
        onChange={(value) => choose({ gaps: value })}
      />
    </>
  );
}
