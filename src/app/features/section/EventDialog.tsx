import { Fragment, useId, useState } from 'react';
import { DEFAULT_DEPTH_KM } from '../../../model/event';
import { FieldProblem } from '../../core/controls/NumberField';
import { changeDraft, closeTyping, type Draft, submitDraft, useTyping } from '../../core/events/typing';
import { Dialog } from '../../widgets/Dialog';
import { TextInput } from '../../widgets/inputs';

const FIELDS: { key: keyof Draft; label: string; hint: string }[] = [
  { key: 'time', label: 'Origin time (UTC)', hint: '2025-06-03 13:12:00.5' },
  { key: 'position', label: 'Epicentre', hint: 'latitude, longitude' },
  { key: 'depthKm', label: 'Depth (km)', hint: `${DEFAULT_DEPTH_KM} if left blank` },
  { key: 'magnitude', label: 'Magnitude', hint: 'optional' },
  { key: 'place', label: 'Name', hint: 'optional' },
];

export function EventDialog() {
  const { isOpen, changing } = useTyping();
  return (
    isOpen && (
      <Dialog title={changing ? 'Change the event' : 'Type an event'} onClose={closeTyping}>
        <EventForm />
      </Dialog>
    )
  );
}

function EventForm() {
  const id = useId();
  const draft = useTyping((typing) => typing.draft);
  const [problems, setProblems] = useState<Partial<Draft>>({});
  return (
    <form
      className="event-form"
      onSubmit={(event) => {
        event.preventDefault();
        setProblems(submitDraft());
      }}
    >
      {FIELDS.map(({ key, label, hint }, i) => (
        <Fragment key={key}>
          <label htmlFor={id + key}>{label}</label>
          <TextInput
            id={id + key}
            ref={(input) => void input?.toggleAttribute('autofocus', i === 0)}
            placeholder={hint}
            maxLength={120}
            value={draft[key]}
            aria-invalid={Boolean(problems[key])}
            aria-describedby={problems[key] && `${id}${key}-problem`}
            onChange={(text) => {
              changeDraft({ [key]: text });
              setProblems({ ...problems, [key]: undefined });
            }}
          />
          <FieldProblem id={`${id}${key}-problem`} problem={problems[key]} />
        </Fragment>
      ))}
      <button type="submit" className="primary">
        Keep and show
      </button>
    </form>
  );
}
