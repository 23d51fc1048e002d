import type { ComponentProps } from 'react';
import type { Choice } from './Switch';

/** An element's own attributes, with a handler that gets the value and not the event. */
type Props<Tag extends 'input' | 'label' | 'select', Own> = Omit<ComponentProps<Tag>, 'onChange' | keyof Own> & Own;
type TextProps = Props<'input', { onChange: (text: string) => void }>;
type CheckboxProps = Props<'label', { checked: boolean; onChange: (checked: boolean) => void }>;

/** For codes, times and patterns, which the browser should neither complete nor correct. */
export function TextInput({ onChange, ...input }: TextProps) {
  return <input autoComplete="off" spellCheck={false} onChange={({ target }) => onChange(target.value)} {...input} />;
}

export function SearchBox({ label, hint, onChange, ...input }: TextProps & { label: string; hint: string }) {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={hint}
      onChange={({ target }) => onChange(target.value)}
      {...input}
    />
  );
}

export function Checkbox({ checked, onChange, children, ...label }: CheckboxProps) {
  return (
    <label {...label}>
      <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} />
      {children}
    </label>
  );
}

type SelectProps<Value> = Props<
  'select',
  { choices: readonly Choice<Value>[]; value: Value; onChange: (value: Value, index: number) => void }
>;

export function Select<Value extends string | number>({ choices, onChange, ...select }: SelectProps<Value>) {
  return (
    <select
      {...select}
      onChange={({ target: { selectedIndex } }) => onChange(choices[selectedIndex]!.value, selectedIndex)}
    >
      {choices.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}
