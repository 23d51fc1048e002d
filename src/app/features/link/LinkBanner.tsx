import type { ReactNode } from 'react';
import { minuteText } from '../../../model/campaignText';
import { contentIdOf } from '../../../model/visit';
import { listed } from '../../../model/wording';
import { recordingsOfVisit } from '../../core/library/visits';
import { openSample } from '../../core/opening/opening';
import { pickWithInput } from '../../core/opening/pickers';
import { useLibrary } from '../../core/library/store';
import { Icon, IconButton } from '../../widgets/Icon';
import { Remark } from '../../widgets/SeverityMark';
import { Button } from '../../widgets/Button';
import { dismissLink, useLinks } from './address';
import type { LinkedRecording } from './link';
import './link.css';

const MAX_NAME_CHARACTERS = 120;

/** Names the cards that the address's link needs, or says why it cannot be read. */
export function LinkBanner() {
  const { awaited, problem } = useLinks();
  if (problem)
    return (
      <Banner>
        <Remark role="alert" severity="warning" text={`The view in this link cannot be shown: ${problem}.`} />
      </Banner>
    );
  return awaited ? <Awaited missing={awaited.missing} /> : null;
}

function Awaited({ missing }: { missing: LinkedRecording[] }) {
  const formats = useLibrary((library) => library.formats);
  const recordings = useLibrary((library) => library.recordings);
  const sample = formats
    .flatMap((format) => [format, ...(format.moreSamples ?? [])])
    .find(({ id }) => missing.some((one) => one.sample === id));
  const names = missing.map(({ id, name, visit }) => {
    if (visit)
      return `${name.slice(0, MAX_NAME_CHARACTERS)} from ${minuteText(visit.start)} to ${minuteText(visit.end)} UTC`;
    // Two cards may have one name.
    return (recordings.some((open) => open.name === name) ? `${name} (${contentIdOf(id)})` : name).slice(
      0,
      MAX_NAME_CHARACTERS,
    );
  });
  const isOtherVisit = missing.some(({ id }) => recordingsOfVisit({ id }, recordings).length > 0);
  return (
    <Banner>
      <p role="status">
        <Icon name="link" /> This link shows <strong>{listed(names, 4)}</strong>
        {sample && missing.every((one) => one.sample === sample.id)
          ? ', a built-in sample.'
          : `. Drop ${missing.length > 1 ? 'their cards' : 'its card'} here, and the view is restored.`}
        {isOtherVisit && ' What is open is from another time.'}
      </p>
      <Button onClick={() => (sample ? void openSample(sample.id) : pickWithInput('folder'))}>
        {sample ? 'Open the sample' : 'Find the card…'}
      </Button>
    </Banner>
  );
}

function Banner({ children }: { children: ReactNode }) {
  return (
    <section className="link-banner row" aria-label="Link">
      {children}
      <span className="spacer" />
      <IconButton icon="close" label="Dismiss the link" onClick={dismissLink} />
    </section>
  );
}
