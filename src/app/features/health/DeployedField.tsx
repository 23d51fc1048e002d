import { useId, useState } from 'react';
import type { Parsed } from '../../../io/typed/parsed';
import { type Deployment, edgeText, overlapOf, sourceText, utcSpan, windowText } from '../../../model/deployment';
import type { Recording } from '../../../model/recording';
import { plainDuration, SECOND_US } from '../../../model/time';
import { useDeployments } from '../../core/campaign/deployed';
import { type Entry, remark, useCampaign } from '../../core/campaign/store';
import { setWindow, type TypedWindow } from '../../core/campaign/typedWindow';
import { FieldProblem } from '../../core/controls/NumberField';
import { parseTypedSpan } from '../../core/view/typedTime';
import './deployed.css';

const MAX_CHARACTERS = 120;

function parseWindow(text: string, recording: Recording, deployment: Deployment): Parsed<TypedWindow> {
  const whole = utcSpan(recording, deployment.whole);
  const { value, problem } = parseTypedSpan(text, 'time', utcSpan(recording, deployment.span).start, whole);
  if (!value) return { problem };
  if (value.end === value.start) return { problem: 'Type a start and an end, with "to" between.' };
  if (!overlapOf(value, whole)) return { problem: `Nothing was recorded then. This runs from ${windowText(whole)}.` };
  // Times are shown to the second, so one that near the recording's own edge means that edge.
  const isOwn = (edge: 'start' | 'end') => Math.abs(value[edge] - whole[edge]) <= SECOND_US / 2;
  return { value: { ...(!isOwn('start') && { start: value.start }), ...(!isOwn('end') && { end: value.end }) } };
}

/** The deployed window as text to edit. Every key stroke is kept as a draft, and Enter or leaving the field applies it. */
export function DeployedField({ recording }: { recording: Recording }) {
  const deployment = useDeployments(({ byId }) => byId.get(recording.id));
  const entry = useCampaign(({ open }) => open.get(recording.id));
  const [editing, setEditing] = useState<string>();
  const [labelId, problemId] = [useId(), useId()];
  if (!deployment || !entry) return null;

  const { typedDeployed, drafts, rivals } = entry.row;
  const span = utcSpan(recording, deployment.span);
  // What was typed for the whole visit may reach beyond a part of it that is open.
  const { start = span.start, end = span.end } = typedDeployed ?? {};
  const inUse = `${edgeText(start)} to ${edgeText(end)}`;
  const draft = drafts?.typedDeployed;
  const keepDraft = (text: string | undefined) => remark(entry, { drafts: { ...drafts, typedDeployed: text } });
  const apply = () => {
    setEditing(undefined);
    if (draft === undefined) return;
    const { value } = parseWindow(draft, recording, deployment);
    if (draft === inUse) keepDraft(undefined);
    else if (value || draft.trim() === '') setWindow(entry, value);
  };
  const revert = () => {
    setEditing(undefined);
    keepDraft(undefined);
  };
  const problem =
    draft === undefined || editing !== undefined
      ? undefined
      : (parseWindow(draft, recording, deployment).problem ?? 'Press Enter in the field to use this.');
  const isUnused = typedDeployed && !overlapOf({ start, end }, utcSpan(recording, deployment.whole));
  return (
    <div className="deployed" role="group" aria-labelledby={labelId}>
      <h3 id={labelId}>Deployed window</h3>
      <input
        aria-label="Deployed from and to, in UTC"
        maxLength={MAX_CHARACTERS}
        spellCheck={false}
        aria-invalid={problem !== undefined}
        aria-describedby={problem && problemId}
        value={editing ?? draft ?? inUse}
        onChange={({ target }) => {
          setEditing(target.value);
          keepDraft(target.value);
        }}
        onBlur={apply}
        onKeyDown={({ key }) => (key === 'Enter' ? apply() : key === 'Escape' && draft !== undefined && revert())}
      />
      {problem && <FieldProblem id={problemId} problem={`${problem} Until then it stays ${windowText(span)}.`} />}
      <p className="muted">
        {isUnused && 'The window that was set by hand lies outside what is open. In use: '}
        {plainDuration(span.end - span.start)}, {sourceText(deployment)}.{' '}
        {typedDeployed && (
          <button type="button" className="link" onClick={() => setWindow(entry, undefined)}>
            Use the found one
          </button>
        )}
      </p>
      {rivals?.typedDeployed?.map((rival, i) => (
        <Rival key={i} entry={entry} rival={rival} />
      ))}
    </div>
  );
}

/** A window that a merged campaign gave for the same visit. */
function Rival({ entry, rival }: { entry: Entry; rival: TypedWindow }) {
  const { typedDeployed, rivals } = entry.row;
  const settle = (chosen: TypedWindow | undefined) =>
    remark(entry, {
      typedDeployed: chosen,
      rivals: { ...rivals, typedDeployed: rivals?.typedDeployed?.filter((other) => other !== rival) },
    });
  return (
    <p className="rival">
      Also given: {windowText(rival)}
      <button type="button" onClick={() => settle(rival)}>
        Use it
      </button>
      <button type="button" onClick={() => settle(typedDeployed)}>
        Discard it
      </button>
    </p>
  );
}
