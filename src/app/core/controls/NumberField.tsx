import type { InputHTMLAttributes, ReactNode } from 'react';
import { SeverityMark } from '../../widgets/SeverityMark';
import { type Numbers, useNumberFields } from './useNumberFields';
import './fields.css';

/** Why a field refuses what was typed. It takes a line of its own in a grid, or in a row that wraps. */
export function FieldProblem({ id, problem }: { id?: string; problem: string | undefined }) {
  return problem ? (
    <span id={id} className="field-problem" role="alert">
      <SeverityMark severity="error" /> {problem}
    </span>
  ) : null;
}

interface Props extends Omit<InputHTMLAttributes<HTMLInputElement>, 'value' | 'onChange'> {
  value: number;
  problemOf: (value: number) => string | undefined;
  /** Also called when Enter confirms the number that is there. */
  onChange: (value: number) => void;
  /** What stands between the field and its message, such as a unit. */
  children?: ReactNode;
}

/** One number that may not be left blank. */
export function NumberField({ value, problemOf, onChange, children, ...attributes }: Props) {
  const { input, refusal } = useNumberFields<'value'>(
    { value },
    (next) => (next.value === undefined ? 'Type a number.' : problemOf(next.value)),
    (next) => onChange(next.value!),
  );
  return (
    <>
      <input inputMode="decimal" {...attributes} {...input('value')} />
      {children}
      <FieldProblem {...refusal} />
    </>
  );
}

/** For `useNumberFields`, where either limit may be left blank. */
export function limitsProblem({ min = -Infinity, max = Infinity }: Numbers<'min' | 'max'>): string | undefined {
  return min > max ? `The lower limit, ${min}, may not lie above the upper one, ${max}.` : undefined;
}
