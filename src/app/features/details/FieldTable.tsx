import { useEffect, useRef } from 'react';
import type { HeaderField, Structure } from '../../../model/structure';
import { rowAfterKey } from '../../widgets/useRows';

interface Props {
  structure: Structure;
  lit: HeaderField | undefined;
  onLight: (field: HeaderField | undefined) => void;
  onPick: (field: HeaderField) => void;
}

export function FieldTable({ structure: { title, fields }, lit, onLight, onPick }: Props) {
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!list.current?.matches(':hover')) list.current?.querySelector('.lit')?.scrollIntoView({ block: 'nearest' });
  }, [lit]);
  return (
    <div
      ref={list}
      className="scroller fields"
      role="region"
      aria-label="Fields"
      tabIndex={0}
      onPointerLeave={() => onLight(undefined)}
      onKeyDown={(event) => {
        const next = rowAfterKey(event, lit ? fields.indexOf(lit) : -1, fields.length);
        if (next === undefined) return;
        event.preventDefault();
        onLight(fields[next]);
        onPick(fields[next]!);
      }}
    >
      <table className="small-table" aria-label={title}>
        <thead>
          <tr>
            <th className="number">Byte</th>
            <th>{title}</th>
            <th>Value</th>
          </tr>
        </thead>
        <tbody>
          {fields.map((field, i) => (
            <tr
              key={i}
              className={field === lit ? 'lit' : undefined}
              onPointerEnter={() => onLight(field)}
              onClick={() => onPick(field)}
            >
              <td className="number muted">{field.offset}</td>
              <th scope="row">{field.name}</th>
              <td>
                {field.value} {field.unit && <span className="muted">{field.unit}</span>}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
