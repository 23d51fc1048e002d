import { flushSync } from 'react-dom';
import { useId, useRef, useState } from 'react';
import type { Parsed } from '../../../io/typed/parsed';
import { edgeText, overlapOf, sourceText, utcSpan, windowText } from '../../../model/deployment';
import type { Recording } from '../../../model/recording';
import { plainDuration, SECOND_US, type Span } from '../../../model/time';
import { useDeployments } from '../../core/campaign/deployed';
import { type Entry, remark, useCampaign } from '../../core/campaign/store';
import { type Edge, setWindow, type TypedWindow } from '../../core/campaign/typedWindow';
import { FieldProblem } from '../../core/controls/NumberField';
import { parseTypedSpan } from '../../core/view/typedTime';
import './deployed.css';

const MAX_CHARACTERS = 60;
const LABELS: Record<Edge, string> = { start: 'From', end: 'To' };
/** Between the two fields' texts, in a draft. */
const SEPARATOR = '\n';

/** An empty field stands for the recording's own edge. A time without a date is on the day nearest to the edge in use. */
function parseEdge(text: string, edge: Edge, inUse: Span, whole: Span): Parsed<number> {
  if (text.trim() === '') return { value: whole[edge] };
  const { value, problem } = parseTypedSpan(text, 'time', inUse[edge], whole);
  if (value && value.start === value.end) return { value: value.start };
  const isUnsure = problem?.startsWith('That date');
  return { problem: isUnsure ? problem! : `Type a time such as ${edgeText(inUse[edge])} after "${LABELS[edge]}".` };
}

function parseWindow(draft: string, inUse: Span, whole: Span): Parsed<TypedWindow> {
  const [from = '', to = ''] = draft.split(SEPARATOR);
  const [first, last] = [parseEdge(from, 'start', inUse, whole), parseEdge(to, 'end', inUse, whole)];
  if (first.value === undefined) return first;
  if (last.value === undefined) return last;
  const span = { start: first.value, end: last.value };
  if (span.end <= span.start) return { problem: 'The end must be later than the start.' };
  if (!overlapOf(span, whole)) return { problem: `Nothing was recorded then. This runs from ${windowText(whole)}.` };
  // Times are shown to the second, so one that near the recording's own edge means that edge.
  const isOwn = (edge: Edge) => Math.abs(span[edge] - whole[edge]) <= SECOND_US / 2;
  return { value: { ...(!isOwn('start') && { start: span.start }), ...(!isOwn('end') && { end: span.end }) } };
}

/** The deployed window as two times to edit. Every key stroke is kept as a draft, and Enter or leaving a field applies it. */
export function DeployedField({ recording }: { recording: Recording }) {
  const deployment = useDeployments(({ byId }) => byId.get(recording.id));
  const entry = useCampaign(({ open }) => open.get(recording.id));
  const [isTyping, setTyping] = useState(false);
  const [labelId, problemId] = [useId(), useId()];
  const group = useRef<HTMLDivElement>(null);
  if (!deployment || !entry) return null;

  const { typedDeployed, drafts, rivals } = entry.row;
  const [span, whole] = [utcSpan(recording, deployment.span), utcSpan(recording, deployment.whole)];
  // What was typed for the whole visit may reach beyond a part of it that is open.
  const { start = whole.start, end = whole.end } = typedDeployed ?? span;
  const inUse = [start, end].map(edgeText).join(SEPARATOR);
  const draft = drafts?.typedDeployed;
  const texts = (draft ?? inUse).split(SEPARATOR);
  const keepDraft = (text: string | undefined) => remark(entry, { drafts: { ...drafts, typedDeployed: text } });
  const parsed = draft === undefined ? undefined : parseWindow(draft, span, whole);
  const apply = () => {
    setTyping(false);
    if (draft === inUse) keepDraft(undefined);
    else if (parsed?.value) setWindow(entry, parsed.value);
  };
  const enter = () => {
    flushSync(apply);
    // The fields may be the last thing in sight, with what is wrong below them.
    group.current?.scrollIntoView({ block: 'nearest' });
  };
  const problem = parsed && !isTyping ? (parsed.problem ?? 'Press Enter in a field to use this.') : undefined;
  const isUnused = typedDeployed && !overlapOf({ start, end }, whole);
  return (
    <>
      <h3 id={labelId}>Deployed window</h3>
      <div ref={group} className="deployed" role="group" aria-labelledby={labelId}>
        {(['start', 'end'] as const).map((edge, i) => (
          <label key={edge}>
            {LABELS[edge]}
            <input
              maxLength={MAX_CHARACTERS}
              spellCheck={false}
              aria-invalid={problem !== undefined}
              aria-describedby={problem && problemId}
              value={texts[i] ?? ''}
              onChange={({ target }) => {
                setTyping(true);
                keepDraft([0, 1].map((at) => (at === i ? target.value : texts[at])).join(SEPARATOR));
              }}
              onBlur={apply}
              onKeyDown={({ key }) => (key === 'Enter' ? enter() : key === 'Escape' && parsed && keepDraft(undefined))}
            />
            UTC
          </label>
        ))}
        {problem && <FieldProblem id={problemId} problem={`${problem} Until then it stays ${windowText(span)}.`} />}
        <p className="muted">
          {isUnused && 'The window that was set by hand lies outside what is open. In use: '}
          {plainDuration(span.end - span.start)}, {sourceText(deployment)}.{' '}
          {!typedDeployed && recording.state !== 'exact' && 'It may change as the rest is read.'}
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
    </>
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
