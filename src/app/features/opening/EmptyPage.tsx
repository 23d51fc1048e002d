import type { ReactNode } from 'react';
import { tallyText } from '../../../model/campaignText';
import { counted } from '../../../model/wording';
import { useCampaign } from '../../core/campaign/store';
import { showDialog } from '../../core/base/notices';
import { showView } from '../../core/routing/currentView';
import { GuideLinks } from '../../widgets/GuideLinks';
import { Icon } from '../../widgets/Icon';
import { SeverityMark } from '../../widgets/SeverityMark';
import { Button, LinkButton } from '../../widgets/Button';
import { openSample } from '../../core/opening/opening';
import { pickWithInput } from '../../core/opening/pickers';
import type { Refusal } from '../../core/library/refusal';
import { useLibrary } from '../../core/library/store';
import './opening.css';

const MAX_REASONS = 3;

/** `children` are other ways to open something. */
export function EmptyPage({ children }: { children: ReactNode }) {
  const formats = useLibrary((library) => library.formats);
  const opening = useLibrary((library) => library.opening);
  const refusal = useLibrary((library) => library.refusal);
  return (
    <main className="empty-page">
      <section className="drop-zone">
        <h2>Drop a logger's card here</h2>
        <p>See within seconds whether it recorded properly, and what the signal looks like.</p>
        <div className="drop-actions">
          <Button className="primary" onClick={() => pickWithInput('folder')}>
            <Icon name="folder" /> Open a folder
          </Button>
          <Button onClick={() => pickWithInput('files')}>Open files</Button>
        </div>
        <p className="muted" role="status">
          {opening ?? (
            <>
              <Icon name="lock" /> Files never leave this computer and are never changed. No network is needed.
            </>
          )}
        </p>
        <OverviewLink />
      </section>
      {refusal && <RefusalBox {...refusal} />}
      {children}
      <GuideLinks />
      <ul className="format-list" aria-label="Formats that Tracedrop reads">
        {formats.map(({ id, title, instruments, files, hint, sampleTitle, moreSamples }) => (
          <li key={id}>
            <h3>
              {title} <span className="muted">{instruments}</span>
            </h3>
            <p>{files}</p>
            {hint && <p className="muted">{hint}</p>}
            <LinkButton aria-label={`${title} sample: ${sampleTitle}`} onClick={() => void openSample(id)}>
              Sample: {sampleTitle}
            </LinkButton>
            {moreSamples?.map((one) => (
              <LinkButton key={one.id} onClick={() => void openSample(one.id)}>
                Sample: {one.title}
              </LinkButton>
            ))}
          </li>
        ))}
      </ul>
    </main>
  );
}

function OverviewLink() {
  const entries = useCampaign((campaign) => campaign.entries);
  return (
    <LinkButton onClick={() => showView('overview')}>
      {entries.length > 0 ? `Overview of ${tallyText(entries.map(({ row }) => row))}` : 'Load a saved campaign'}
    </LinkButton>
  );
}

function RefusalBox({ text, skipped }: Refusal) {
  return (
    <section className="refusal breakable" role="alert">
      <strong>
        <SeverityMark severity="warning" /> {text}
      </strong>
      {skipped.slice(0, MAX_REASONS).map(({ path, reason }) => (
        <p key={path}>
          <code>{path}</code> {reason}
        </p>
      ))}
      {skipped.length > MAX_REASONS && (
        <LinkButton onClick={() => showDialog('skipped')}>
          Show all {counted(skipped.length, 'skipped file')}
        </LinkButton>
      )}
    </section>
  );
}
