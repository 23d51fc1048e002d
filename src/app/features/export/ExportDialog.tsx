import { findRecording, useLibrary } from '../../core/library/store';
import { Dialog } from '../../widgets/Dialog';
import { type Choice, Switch } from '../../widgets/Switch';
import { DataExport } from './DataExport';
import { PictureExport } from './PictureExport';
import { useRun } from './run';
import { type Choices, choose, useExport } from './store';

const KINDS: (Choice<Choices['kind']> & { about: string })[] = [
  { value: 'mseed', label: 'miniSEED', about: 'For ObsPy and data centres: in the stored units, every gap kept.' },
  { value: 'csv', label: 'CSV', about: 'For a spreadsheet: a line for each time, a column for each channel.' },
  { value: 'wav', label: 'WAV', about: 'A sound file for each channel. Its mean becomes 0, and its peak full scale.' },
  { value: 'png', label: 'PNG', about: 'The view as a picture for print, with title, axes and units.' },
  { value: 'json', label: 'JSON', about: 'Headers, channels and findings, for programs. It holds no samples.' },
];

export function ExportDialog() {
  const open = useLibrary((library) => library.recordings);
  const recordings = useExport((choices) => choices.recordings).flatMap((id) => findRecording(id, open) ?? []);
  const hasData = recordings.length > 0;
  const chosen = useExport((choices) => choices.kind);
  const kind = hasData ? chosen : 'png';
  const busy = useRun(({ active }) => active !== undefined);
  return (
    <Dialog title="Export" className="stacked export" onClose={() => choose({ open: false })}>
      <fieldset className="export-kinds row" disabled={busy} onChange={() => useRun.setState({ outcome: undefined })}>
        <Switch
          label="Format"
          choices={KINDS.filter(({ value }) => hasData || value === 'png')}
          value={kind}
          onChange={(value) => choose({ kind: value })}
        />
        <p className="muted">{KINDS.find(({ value }) => value === kind)?.about}</p>
      </fieldset>
      {kind === 'png' ? <PictureExport /> : <DataExport kind={kind} recordings={recordings} />}
    </Dialog>
  );
}
