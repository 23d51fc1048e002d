import { useState } from 'react';
import { choiceText } from '../../../health/campaignSensors';
import { baseName } from '../../../io/inputFile';
import { responseText } from '../../../model/calibration';
import { groupBy } from '../../../model/collections';
import type { Recording } from '../../../model/recording';
import { choiceFor, choiceName, type SensorChoice } from '../../../model/sensorChoice';
import { builtInSensor } from '../../../model/sensors';
import { SHEET_SENSORS, sheetChannels } from '../../../model/station';
import { causeOf, listed } from '../../../model/wording';
import type { SensorSource } from '../../../workers/protocol';
import { choicesFor } from '../../core/campaign/sensors';
import { useCampaign } from '../../core/campaign/store';
import {
  choicesFrom,
  chooseForAll,
  chooseForCard,
  isFor,
  kindOf,
  sensorsSuiting,
  sourceOf,
  type Target,
} from './choosing';

interface Props {
  recording: Recording;
  target: Target;
  /** The paths of the response files that were dropped. */
  files: readonly string[];
}

function titleOf(choice: SensorChoice): string {
  return builtInSensor(choice.sensor ?? '')?.title ?? (choice.sensor || choice.responses ? choiceName(choice) : 'None');
}

function labelsOf(channels: Target['channels']): string {
  return listed([...new Set(channels.map(({ label }) => label))], 6);
}

/** What the channels now have, and what to know about it. A line names its channels unless it holds for all. */
function linesOf({ channels }: Target): { text: string; isDoubt: boolean }[] {
  const all = channels.flatMap((channel) => [
    { channel, text: responseText(channel) ?? 'No response', isDoubt: false },
    ...(channel.calibration?.notes ?? []).map((text) => ({ channel, text, isDoubt: true })),
  ]);
  return Array.from(
    groupBy(all, ({ text }) => text),
    ([text, alike]) => ({
      text: alike.length === channels.length ? text : `${labelsOf(alike.map(({ channel }) => channel))} · ${text}`,
      isDoubt: alike[0]!.isDoubt,
    }),
  );
}

export function SensorField({ recording, target, files }: Props) {
  const { id, formatTitle } = recording;
  const { kind, channels } = target;
  const first = channels[0]!;
  const [problem, setProblem] = useState<string>();
  const inForce = choicesFor(id, useCampaign());
  const own = inForce.filter((choice) => choice.forAllAt === undefined && isFor(target, choice));
  const isMixed = kind !== undefined && own.some(({ channel }) => channel !== undefined);
  const inherited = choiceFor(
    inForce.filter((choice) => !own.includes(choice)),
    '',
    kindOf(recording, first),
  );
  const isForAll = kind !== undefined && own.length === 0 && inherited !== undefined;
  const current = isForAll ? inherited : own[0];
  const sensors = sensorsSuiting(first);
  let value = current ? 'current' : 'unset';
  if (isMixed) value = 'current';
  else if (current && !current.sensor && !current.responses) value = 'none';
  else if (sensors.some(({ name }) => name === current?.sensor)) value = `sensor:${current!.sensor}`;

  const choose = (choices: readonly SensorChoice[], forAll = isForAll) => {
    setProblem(undefined);
    const isOne = choices.every(({ channel }) => channel === undefined);
    if (forAll && isOne) chooseForAll(id, kind!, choices[0]);
    chooseForCard(id, target, forAll && isOne ? [] : choices);
  };
  const chooseFrom = async (source: SensorSource | File) => {
    try {
      choose(await choicesFrom(source instanceof File ? await sourceOf(source) : source, id, target));
    } catch (error) {
      setProblem(causeOf(error));
    }
  };
  const select = (option: string) => {
    const rest = option.slice(option.indexOf(':') + 1);
    if (option.startsWith('sensor:')) void chooseFrom({ sensor: rest });
    else if (option.startsWith('path:')) void chooseFrom({ path: rest });
    else if (option !== 'current') choose(option === 'unset' ? [] : [kind ? { kind } : { channel: first.id }]);
  };
  const pickFile = () => {
    const input = Object.assign(document.createElement('input'), { type: 'file' });
    input.onchange = () => input.files?.[0] && void chooseFrom(input.files[0]);
    input.click();
  };
  const isInSheet = SHEET_SENSORS.some(
    (one) => recording.sheet?.[one] && sheetChannels(recording.vitals, one).includes(first.id),
  );
  const unset =
    inherited && !isForAll
      ? `${titleOf(inherited)}, as for its kind`
      : `As the ${isInSheet ? 'station sheet says' : 'files say'}`;
  const name =
    kind || recording.channels.filter(({ label }) => label === first.label).length === 1
      ? labelsOf(channels)
      : first.id;

  return (
    <section className="sensor-field" role="group" aria-label={name}>
      <h3>
        {name}{' '}
        <span className="muted">
          {kind ? first.quantity?.split(',')[0]?.replace(/ [EH][xyz]$/, '') : first.quantity}
        </span>
      </h3>
      <div className="tools">
        <select aria-label={`Sensor of ${name}`} value={value} onChange={(event) => select(event.target.value)}>
          <option value="unset">{unset}</option>
          {value === 'current' && (
            <option value="current">{isMixed ? 'Chosen for each channel' : titleOf(current!)}</option>
          )}
          {sensors.map((sensor) => (
            <option key={sensor.name} value={`sensor:${sensor.name}`}>
              {sensor.title}
            </option>
          ))}
          {files.length > 0 && (
            <optgroup label="From a dropped file">
              {files.map((path) => (
                <option key={path} value={`path:${path}`}>
                  {baseName(path)}
                </option>
              ))}
            </optgroup>
          )}
          <option value="none">None</option>
        </select>
        <button type="button" title="StationXML or RESP" onClick={pickFile}>
          From a file…
        </button>
        {kind && (
          <label title="Also for those that you open later. One with a choice of its own keeps that.">
            <input
              type="checkbox"
              checked={isForAll}
              disabled={!current || isMixed}
              onChange={() => choose([{ ...current, forAllAt: undefined }], !isForAll)}
            />{' '}
            For every {formatTitle} recording
          </label>
        )}
      </div>
      {problem && (
        <p role="alert" className="field-problem">
          {problem}
        </p>
      )}
      {linesOf(target).map(({ text, isDoubt }) => (
        <p key={text} className={isDoubt ? 'doubt' : 'muted'}>
          {text}
        </p>
      ))}
      {!isMixed &&
        own.slice(1).map((rival) => (
          <p key={choiceText(rival)} className="doubt">
            A merged campaign also gives {titleOf(rival)}.{' '}
            <button type="button" className="link" onClick={() => choose([rival])}>
              Use it
            </button>{' '}
            <button type="button" className="link" onClick={() => choose(own.filter((one) => one !== rival))}>
              Discard it
            </button>
          </p>
        ))}
    </section>
  );
}
