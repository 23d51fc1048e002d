import { useEffect, useRef, useSyncExternalStore } from 'react';
import { causeOf, plainBytes } from '../../../model/wording';
import { useCurrentView } from '../../core/routing/currentView';
import { useLoaded } from '../../widgets/useLoaded';
import { useLibrary } from '../../core/library/store';
import { useComputing } from '../../core/analysis/computing';
import { laneFeeds } from '../../plot/lanes/feeds';
import { choicesOf, Switch } from '../../widgets/Switch';
import { Button } from '../../widgets/Button';
import { pickFile, streamingFor } from './destinations';
import { download } from './download';
import { Footer } from './Footer';
import { takePicture } from './picture';
import { deliver, report } from './run';
import { choose, useExport } from './store';

async function copyPicture(png: Blob): Promise<void> {
  try {
    await navigator.clipboard.write([new ClipboardItem({ [png.type]: png })]);
    report({ mark: 'good', text: 'Copied the picture.' });
  } catch (error) {
    report({ mark: 'error', text: `The browser did not allow copying (${causeOf(error)}). Download it instead.` });
  }
}

export function PictureExport() {
  const colours = useExport((choices) => choices.colours);
  const view = useCurrentView();
  const settled = useLibrary(({ status }) => status.settled);
  const drawn = useSyncExternalStore(laneFeeds.subscribe, () => laneFeeds.all.every(({ isFinal }) => isFinal));
  const { awaited, endings } = useComputing();
  const computing = awaited.size > 0;
  const { value: picture, error } = useLoaded(
    `${view.id} ${colours} ${computing}`,
    `${settled && drawn} ${endings}`,
    () => (computing ? Promise.resolve(undefined) : takePicture(view, colours)),
  );
  const waiting = computing
    ? `Computing the spectra: ${Math.floor(100 * Math.min(...awaited.values()))} %`
    : 'Drawing…';
  const image = useRef<HTMLImageElement>(null);
  useEffect(() => {
    if (!picture) return undefined;
    const address = (image.current!.src = URL.createObjectURL(picture.png));
    return () => URL.revokeObjectURL(address);
  }, [picture]);

  const save = (pick: Parameters<typeof deliver>[0]) =>
    void deliver(pick, async (receiver) => {
      await receiver.write(picture!.name, new Uint8Array(await picture!.png.arrayBuffer()));
      return [];
    });
  const streams = streamingFor(['picture.png'], []) === 'file';
  return (
    <>
      <figure className="export-picture">
        {picture ? (
          <img ref={image} alt="The picture to be saved" />
        ) : (
          <p className="placeholder">{error ?? waiting}</p>
        )}
      </figure>
      <div className="export-picks row">
        <Switch
          label="Colours"
          choices={choicesOf({ light: 'On white', seen: 'As the theme' })}
          value={colours}
          onChange={(value) => choose({ colours: value })}
        />
        {picture && (
          <p className="number">
            <code>{picture.name}</code>{' '}
            <span className="muted">
              {picture.width} × {picture.height} pixels at 300 dpi, {plainBytes(picture.png.size)}
            </span>
          </p>
        )}
      </div>
      <Footer>
        <Button disabled={!picture} onClick={() => void copyPicture(picture!.png)}>
          Copy picture
        </Button>
        <Button
          className={streams ? undefined : 'primary'}
          disabled={!picture}
          onClick={() => save(() => download(''))}
        >
          Download
        </Button>
        {streams && (
          <Button className="primary" disabled={!picture} onClick={() => save(() => pickFile(picture!.name, []))}>
            Save as…
          </Button>
        )}
      </Footer>
    </>
  );
}
