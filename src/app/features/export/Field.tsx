import type { ReactNode } from 'react';
import { choicesOf, Switch } from '../../widgets/Switch';

/** A row of the dialog's grid. */
export function Field({ name, children }: { name: string; children: ReactNode }) {
  return (
    <>
      <span className="muted export-label">{name}</span>
      <div className="export-field row">{children}</div>
    </>
  );
}

export function Options<Value extends string>(props: {
  name: string;
  labels: Record<Value, string>;
  value: Value;
  onChange: (value: Value) => void;
}) {
  return (
    <Field name={props.name}>
      <Switch label={props.name} choices={choicesOf(props.labels)} value={props.value} onChange={props.onChange} />
    </Field>
  );
}
