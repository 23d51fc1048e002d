import { useEffect, useRef } from 'react';
import type { HeaderField } from '../../../model/structure';
import { hex } from '../../../model/wording';

export interface ByteRange {
  offset: number;
  length: number;
}

interface Props {
  bytes: Uint8Array;
  /** The file offset of `bytes[0]`. */
  start: number;
  perRow: number;
  fields: HeaderField[];
  /** The field under the pointer or in focus. */
  lit: ByteRange | undefined;
  /** The bytes that a finding or a click pointed at. */
  marked: ByteRange;
  onHover: (offset: number | undefined) => void;
  onPick: (offset: number) => void;
}

export function holds(range: ByteRange | undefined, offset: number): boolean {
  return range !== undefined && offset >= range.offset && offset < range.offset + range.length;
}

function offsetOf({ target }: { target: EventTarget }): number | undefined {
  const { offset } = (target as HTMLElement).dataset;
  return offset === undefined ? undefined : Number(offset);
}

export function HexView({ bytes, start, perRow, fields, lit, marked, onHover, onPick }: Props) {
  const view = useRef<HTMLDivElement>(null);
  const shown = lit ?? marked;
  useEffect(() => {
    if (!view.current?.matches(':hover'))
      view.current?.querySelector(`[data-offset="${shown.offset}"]`)?.scrollIntoView({ block: 'nearest' });
  }, [shown.offset, bytes]);

  const near = fields.filter(({ offset, length }) => offset < start + bytes.length && offset + length > start);
  const cells = (from: number, text: (byte: number) => string) =>
    Array.from(bytes.subarray(from, from + perRow), (byte, i) => {
      const offset = start + from + i;
      const className = holds(lit, offset)
        ? 'lit'
        : holds(marked, offset)
          ? 'marked'
          : near.some((field) => holds(field, offset))
            ? 'known'
            : undefined;
      return (
        <span key={i} className={className} data-offset={offset}>
          {text(byte)}
        </span>
      );
    });
  const digits = hex(start + bytes.length, 4).length;

  return (
    <div
      ref={view}
      className="scroller hex"
      role="region"
      aria-label="Bytes"
      tabIndex={0}
      onPointerOver={(event) => onHover(offsetOf(event))}
      onPointerLeave={() => onHover(undefined)}
      onClick={(event) => offsetOf(event) !== undefined && onPick(offsetOf(event)!)}
    >
      {bytes.length === 0 && <p className="muted">No bytes here.</p>}
      {Array.from({ length: Math.ceil(bytes.length / perRow) }, (_, row) => (
        <div key={row}>
          <span className="hex-offset muted">{hex(start + row * perRow, digits)}</span>
          <span className="hex-bytes" style={{ width: `${perRow * 2.7}ch` }}>
            {cells(row * perRow, (byte) => hex(byte, 2))}
          </span>
          <span className="hex-text">
            {cells(row * perRow, (byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '·'))}
          </span>
        </div>
      ))}
    </div>
  );
}
