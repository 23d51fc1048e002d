import { type InputHTMLAttributes, useEffect, useId, useRef, useState } from 'react';
import { parseNumber } from '../../../io/typed/number';
import type { Parsed } from '../../../io/typed/parsed';
import { notify } from '../base/notices';

/** A field that is blank has no number. */
export type Numbers<Key extends string> = Partial<Record<Key, number>>;

/**
 * Fields for numbers that are checked together. What is typed applies on Enter or on leaving a field, never while it is
 * half typed. What is refused applies nothing, and stays in its field to be corrected.
 */
export function useNumberFields<Key extends string>(
  values: Numbers<Key>,
  problemOf: (values: Numbers<Key>) => string | undefined,
  onChange: (values: Numbers<Key>) => void,
  parse: (text: string) => Parsed<number> = parseNumber,
) {
  const id = useId();
  const [typed, setTyped] = useState<Partial<Record<Key, string>>>({});
  const [refusal, setRefusal] = useState<{ keys: Key[]; problem: string }>();
  const lastProblem = useRef<string>(undefined);
  // A menu or a dialog that closes takes the message with it.
  useEffect(
    () => () => {
      if (lastProblem.current) notify(`Not applied: ${lastProblem.current}`);
    },
    [],
  );

  const settle = (refused?: typeof refusal) => {
    lastProblem.current = refused?.problem;
    setRefusal(refused);
    return !refused;
  };
  /** Applies what is typed, and says whether it could. */
  const take = (): boolean => {
    const keys = Object.keys(typed) as Key[];
    const next = { ...values };
    for (const key of keys) {
      const { value, problem } = typed[key]!.trim() === '' ? {} : parse(typed[key]!);
      if (problem) return settle({ keys: [key], problem });
      next[key] = value;
    }
    const problem = problemOf(next);
    if (problem) return settle({ keys, problem });
    setTyped({});
    onChange(next);
    return settle();
  };
  const input = (key: Key): InputHTMLAttributes<HTMLInputElement> => ({
    autoComplete: 'off',
    spellCheck: false,
    value: typed[key] ?? values[key] ?? '',
    'aria-invalid': refusal?.keys.includes(key),
    'aria-describedby': refusal?.keys.includes(key) ? id : undefined,
    onChange({ target }) {
      setTyped({ ...typed, [key]: target.value });
      settle();
    },
    onBlur: () => key in typed && take(),
    onKeyDown: (event) => event.key === 'Enter' && take(),
  });
  /** `input(key)` is for an `<input>`, and `refusal` for a `<FieldProblem>`. */
  return { input, take, refusal: { id, problem: refusal?.problem } };
}
