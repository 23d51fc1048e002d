import { useEffect, useMemo, useState } from 'react';
import type { ChannelRef } from '../../../model/channel';
import { mapConcurrently } from '../../../model/collections';
import { type Equation, mistakeText } from '../../../model/equation/equation';
import { CONSTANTS, FUNCTIONS } from '../../../model/equation/functions';
import type { Recording } from '../../../model/recording';
import { ask } from '../../core/engine/client';
import { findRecording, useLibrary } from '../../core/library/store';
import { usePanel } from '../../core/routing/panel';
import { closeEquations, dropEquation, equationsInForce, useEquations } from '../../core/view/equations';
import { stationName } from '../../core/view/Station';
import { LinkButton } from '../../widgets/Button';
import { Dialog } from '../../widgets/Dialog';
import { IconButton } from '../../widgets/Icon';
import { Select } from '../../widgets/inputs';
import { SeverityMark } from '../../widgets/SeverityMark';
import { useLoaded } from '../../widgets/useLoaded';
import { deleteEquation } from './actions';
import { EquationForm } from './EquationForm';
import './equations.css';

export function EquationsDialog() {
  const editor = useEquations((equations) => equations.editor);
  return editor ? <Editor opened={editor} /> : null;
}

const focusText = () => document.getElementById('equation-text')?.focus();

function Editor({ opened }: { opened: Partial<ChannelRef> }) {
  const recordings = useLibrary((library) => library.recordings);
  const [chosen, choose] = useState(opened.recording ?? usePanel.getState().recording);
  const [edited, edit] = useState(opened.channel);
  const recording = findRecording(chosen, recordings) ?? recordings[0];
  const [own, lent] = [useEquations((all) => all.own), useEquations((all) => all.lent)];
  const equations = useMemo(() => equationsInForce({ own, lent }), [own, lent]);
  const old = equations.find(({ name }) => name === edited);

  // Only the names count here, so the thousands of a growing recording are not gone through again every second.
  const names = recordings.map(({ id, channels }) => `${id} ${channels.length}`).join();
  const { value: scopes } = useLoaded('scopes', names, () =>
    mapConcurrently(recordings, async (one) => ({
      ...one,
      scalars: await ask(({ equations: engine }) => engine.scalars(one.id)),
    })),
  );
  const isReady = recording && scopes?.some(({ id }) => id === recording.id);
  useEffect(focusText, [isReady, old?.name]);

  return (
    <Dialog title="Equations" className="stacked equations" onClose={closeEquations}>
      {recording && recordings.length > 1 && (
        <label className="field">
          Try it on
          <Select
            choices={recordings.map(({ id, name }) => ({ value: id, label: stationName(id) ?? name }))}
            value={recording.id}
            onChange={choose}
          />
          <span className="muted">It serves every recording that has its channels.</span>
        </label>
      )}
      {!recording && <p className="placeholder">Open a recording first.</p>}
      {isReady && (
        <EquationForm
          key={old?.name}
          recording={recording}
          scopes={scopes!}
          equations={equations}
          old={old}
          onCancel={() => edit(undefined)}
        />
      )}
      <div className="scroller">
        {equations.length > 0 && (
          <ul className="equation-list" aria-label="Your equations">
            {equations.map((equation) => (
              <Row
                key={equation.name}
                equation={equation}
                hidden={lent.includes(equation) ? own.find(({ name }) => name === equation.name) : undefined}
                recording={recording}
                isEdited={equation === old}
                onEdit={() => edit(equation.name)}
              />
            ))}
          </ul>
        )}
        <Language />
      </div>
    </Dialog>
  );
}

interface RowProps {
  equation: Equation;
  /** The user's own of that name, while a layout's or a link's goes before it. */
  hidden: Equation | undefined;
  recording: Recording | undefined;
  isEdited: boolean;
  onEdit: () => void;
}

function Row({ equation, hidden, recording, isEdited, onEdit }: RowProps) {
  const { name, text, unit } = equation;
  const mistake = recording?.uncomputed?.find((one) => one.equation.name === name)?.mistake;
  const andFocus = (action: () => void) => () => {
    action();
    focusText();
  };
  return (
    <li aria-current={isEdited}>
      <button type="button" aria-label={`Edit ${name}`} title={text} onClick={onEdit}>
        <code className="ellipsis">
          <strong>{name}</strong> = {text}
        </code>
        <span className="muted">{unit}</span>
      </button>
      {!hidden && (
        <IconButton icon="close" label={`Delete ${name}`} onClick={andFocus(() => deleteEquation(equation))} />
      )}
      {mistake && (
        <p className="breakable">
          <SeverityMark severity="warning" /> {mistakeText(mistake)}
        </p>
      )}
      {hidden && (
        <p className="breakable">
          This is a layout's or a link's. Yours is <code>{hidden.text}</code>.{' '}
          <LinkButton onClick={andFocus(() => dropEquation(name))}>Use mine</LinkButton>
        </p>
      )}
    </li>
  );
}

const LANGUAGE = {
  Arithmetic: '+ - * / ^ %',
  'Tests, as 1 or 0': '< <= > >= == != && || !',
  Conditional: 'test ? x : y',
  Functions: [...FUNCTIONS.keys()].join(' '),
  Constants: `${[...CONSTANTS.keys()].join(' ')}, and a dirfile's: gain cal[3]`,
  'Any other name': '"volts/milli" "2nd stage"',
  'Another recording': 'OBS02::HHZ',
};

function Language() {
  return (
    <details className="equation-language">
      <summary>What an equation can hold</summary>
      <dl className="facts">
        {Object.entries(LANGUAGE).map(([what, how]) => (
          <div key={what}>
            <dt>{what}</dt>
            <dd>
              <code>{how}</code>
            </dd>
          </div>
        ))}
      </dl>
    </details>
  );
}
