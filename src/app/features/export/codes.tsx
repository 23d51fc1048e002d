import type { ExportRequest } from '../../../export/request';
import type { Recording } from '../../../model/recording';
import type { Codes } from '../../../model/seed';
import { ask } from '../../core/engine/client';
import { useLoaded } from '../../widgets/useLoaded';
import { TextInput } from '../../widgets/inputs';
import { choose, type TypedCodes, useExport } from './store';

/** By channel id: the codes that a request's channels get where none is typed. */
export function useSuggestedCodes(recording: Recording, request: ExportRequest): ReadonlyMap<string, Codes> {
  const { options, channels } = request;
  // A filtered channel gets another code, and what a filter can be made for depends on the window.
  const filtering = request.filters?.some(Boolean) ? [request.filters, request.window] : undefined;
  const load = async () => {
    if (options.kind !== 'mseed') return undefined;
    const plain = { ...request, window: filtering && request.window, options: { ...options, codes: {} } };
    const codes = await ask((coordinator) => coordinator.exportCodes(plain));
    return new Map(codes?.map((one, i) => [channels[i]!, one]));
  };
  const revision = JSON.stringify([channels, filtering, recording.state, options.kind === 'mseed' && options.template]);
  return useLoaded(recording.id, revision, load).value ?? new Map();
}

export function typeCodes(recording: string, typed: TypedCodes): void {
  const { codes } = useExport.getState();
  choose({ codes: new Map(codes).set(recording, { ...codes.get(recording), ...typed }) });
}

export function CodeInput(props: {
  label: string;
  length: number;
  value: string | undefined;
  placeholder?: string;
  onChange: (code: string) => void;
}) {
  return (
    <TextInput
      className="export-code"
      aria-label={props.label}
      title={props.label}
      maxLength={props.length}
      placeholder={props.placeholder}
      value={props.value ?? ''}
      onChange={props.onChange}
    />
  );
}
