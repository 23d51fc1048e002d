import { type FormEvent, useEffect, useState } from 'react';
import { create } from 'zustand';
import { writtenScale } from '../../../model/channel';
import {
  EQUATION_LIMITS,
  type Equation,
  type Mistake,
  nameProblem,
  PLAIN_NAME,
  unitProblem,
} from '../../../model/equation/equation';
import { firstChannelOf, isResolved, type Resolved, resolversFor, type Scope } from '../../../model/resolveEquations';
import { type Recording, recordingsCalled } from '../../../model/recording';
import { plainNumber } from '../../../model/wording';
import { evaluator } from '../../../signal/evaluate';
import { closeEquations } from '../../core/view/equations';
import { rateText } from '../../core/view/values';
import { Button, LinkButton } from '../../widgets/Button';
import { TextInput } from '../../widgets/inputs';
import { SeverityMark } from '../../widgets/SeverityMark';
import { addEquation, changeEquation } from './actions';
import { candidatesIn, channelsOf, type Word } from './completion';
import { EquationInput } from './EquationInput';
import { Preview } from './Preview';

/** `err = az - az_cmd` or `err[deg] = az - az_cmd`, typed or pasted in one go. */
const NAMED = new RegExp(String.raw`^\s*(${PLAIN_NAME})\s*(?:\[([^\]]*)\]\s*)?=\s*([^=\s].*)$`, 'su');

const BLANK = { name: '', text: '', unit: '' };

/** A new equation is still there after a look at something else. */
const useUnadded = create(() => BLANK);

interface Props {
  recording: Recording;
  scopes: Scope[];
  equations: Equation[];
  /** The one that is being edited. */
  old: Equation | undefined;
  onCancel: () => void;
}

function freeName(equations: readonly Equation[]): string {
  for (let number = 1; ; number++) if (!equations.some(({ name }) => name === `eq${number}`)) return `eq${number}`;
}

/** Whose samples it has, and what is lost by that. */
function timesText(resolved: Resolved, { axis }: Scope): string {
  if (resolved.inputs.length === 0)
    return `A constant, ${plainNumber(evaluator(resolved.steps, [])(1)[0]!, 10)}, for other equations to use.`;
  const [first, ...others] = resolved.inputs.map(firstChannelOf);
  const [fastest] = others.sort((a, b) => b.rate - a.rate);
  const named = (channel: typeof fastest) => `${channel!.label} (${rateText(channel!, axis) || 'irregular'})`;
  const loss =
    fastest && fastest.rate > first!.rate ? ` ${named(fastest)} is faster: name it first to keep all its samples.` : '';
  return `It has a sample for each of ${named(first)}.${loss}`;
}

export function EquationForm({ recording, scopes, equations, old, onCancel }: Props) {
  const [typed, setTyped] = useState(old ? { ...old, unit: old.unit ?? '' } : useUnadded.getState());
  useEffect(() => {
    if (!old) useUnadded.setState(typed);
  }, [old, typed]);
  const scope = scopes.find(({ id }) => id === recording.id)!;
  const others = equations.filter(({ name }) => name !== old?.name);
  const [name, { text }, unit] = [typed.name.trim() || freeName(others), typed, typed.unit.trim()];

  const resolver = resolversFor(scopes, [...others, { name, text }]).get(scope.id)!;
  const problem =
    nameProblem(name) ??
    unitProblem(unit) ??
    (resolver.isRecorded(name) ? `${scope.name} has its own ${name}. Choose another name.` : undefined) ??
    (others.some((one) => one.name === name) ? `There is an equation ${name} already.` : undefined) ??
    (others.length >= EQUATION_LIMITS.equations
      ? `There are ${others.length} equations. Delete one first.`
      : undefined);
  const outcome = problem || text.trim() === '' ? undefined : resolver.resolve(name);
  const [resolved, mistake] = outcome && isResolved(outcome) ? [outcome] : [undefined, outcome];

  const candidatesFor = ({ station }: Word) =>
    station === undefined
      ? candidatesIn(scope, scopes.toSpliced(scopes.indexOf(scope), 1), others)
      : recordingsCalled(scopes, station).slice(0, 1).flatMap(channelsOf);
  const example = channelsOf({ ...scope, channels: recording.channels.filter(({ main }) => main).slice(0, 2) })
    .map(({ written }) => written)
    .join(' - ');

  const setText = (now: string) => {
    const [, given, givenUnit = typed.unit, rest] = (typed.name === '' && NAMED.exec(now)) || [];
    const next =
      given && !resolver.isRecorded(given) ? { name: given, unit: givenUnit, text: rest! } : { ...typed, text: now };
    setTyped(next);
    return next.text;
  };
  const focusOn = (from: number, to = from) => {
    const area = document.getElementById('equation-text') as HTMLTextAreaElement;
    area.focus();
    area.setSelectionRange(from, to);
  };
  const mend = ({ from, to, suggestion = '' }: Mistake) => {
    setText(text.slice(0, from) + suggestion + text.slice(to));
    setTimeout(() => focusOn(from + suggestion.length));
  };
  const submit = (event: FormEvent) => {
    event.preventDefault();
    if (!resolved) return mistake && focusOn(mistake.from, mistake.to);
    const equation = { name, text: text.trim(), unit: unit || undefined };
    closeEquations();
    if (old) changeEquation(old, equation);
    else {
      useUnadded.setState(BLANK);
      void addEquation(equation, recording.id);
    }
  };

  return (
    <form className="equation-form column" onSubmit={submit}>
      <div className="equation-fields">
        <TextInput
          aria-label="Name"
          placeholder={name}
          value={typed.name}
          onChange={(now) => setTyped({ ...typed, name: now })}
        />
        <span aria-hidden="true">=</span>
        <EquationInput
          text={text}
          onChange={setText}
          mistake={mistake}
          candidatesFor={candidatesFor}
          example={example}
        />
        <TextInput
          aria-label="Unit"
          placeholder="Unit"
          value={typed.unit}
          onChange={(now) => setTyped({ ...typed, unit: now })}
        />
      </div>
      <p id="equation-status" role="status" className={(problem ?? mistake) ? undefined : 'muted'}>
        {(problem ?? mistake) && <SeverityMark severity="error" />} {problem ?? mistake?.message}
        {mistake?.suggestion !== undefined && (
          <>
            {' '}
            Did you mean <LinkButton onClick={() => mend(mistake)}>{mistake.suggestion}</LinkButton>?
          </>
        )}
        {resolved && timesText(resolved, scope)}
        {!problem && !outcome && 'Start to type a name, and choose it with ↓ and Enter. Ctrl Space lists them all.'}
      </p>
      <Preview recording={recording} text={resolved?.inputs.length ? text : undefined} unit={writtenScale(unit).unit} />
      <div className="dialog-foot">
        {old && <Button onClick={onCancel}>New equation</Button>}
        <button type="submit" className="primary" disabled={!resolved}>
          {old ? 'Save' : resolved?.inputs.length === 0 ? 'Add' : 'Add and plot'}
        </button>
      </div>
    </form>
  );
}
