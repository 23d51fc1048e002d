import { version } from '../../../package.json';
import { Dialog } from '../widgets/Dialog';
import { GuideLinks } from '../widgets/GuideLinks';
import { SHORTCUTS } from './keys';
import { useCurrentView } from '../core/routing/currentView';
import { showDialog } from '../core/base/notices';

export function KeySheet() {
  const { title: view, keys } = useCurrentView();
  const groups = keys ? { [view]: keys, Page: SHORTCUTS.Page! } : SHORTCUTS;
  return (
    <Dialog title="Keys and gestures" onClose={() => showDialog(undefined)}>
      <GuideLinks />
      <div className="key-sheet">
        {Object.entries(groups).map(([title, shortcuts]) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl className="facts">
              {shortcuts.map(({ shown, does }) => (
                <div key={shown}>
                  <dt>
                    {shown.split(' ').map((key) => (
                      <kbd key={key}>{key}</kbd>
                    ))}
                  </dt>
                  <dd>{does}</dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
      <p className="muted">
        Tracedrop {version}. A coloured bar under a trace marks a finding, and a dashed line the end of the converter's
        range.
      </p>
    </Dialog>
  );
}
