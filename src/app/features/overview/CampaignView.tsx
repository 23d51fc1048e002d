import { useMemo, useState } from 'react';
import { outliersOf } from '../../../health/outliers';
import { tallyText } from '../../../model/campaignText';
import { counted, listed } from '../../../model/wording';
import { showOverviewTable, useOverviewTable } from '../../core/campaign/sheet';
import { editThresholds } from '../../core/campaign/thresholds';
import { usePanel } from '../../core/routing/panel';
import { Boundary } from '../../widgets/Boundary';
import { Icon } from '../../widgets/Icon';
import { Menu, MenuItem } from '../../widgets/Menu';
import { Button } from '../../widgets/Button';
import { choicesOf, Switch } from '../../widgets/Switch';
import { CampaignTable } from './CampaignTable';
import { ChosenPane } from './ChosenPane';
import { EventFindings } from './EventFindings';
import { DeliverButton } from './DeliverButton';
import { MapPane } from './MapPane';
import { loadCampaigns } from './merging';
import { saveCampaign, saveCsv, saveReport } from '../../core/campaign/saving';
import { StationSheet, WaitingRows } from './sheet/StationSheet';
import { type Order, sorted } from './sorting';
import { type Entry, removeRows, useCampaign } from '../../core/campaign/store';
import { Timeline } from './Timeline';
import './campaign.css';

const TABLES = choicesOf({ verdicts: 'Verdicts', sheet: 'Station sheet' });

/** Sorting by note must not move a row while its note is typed, so notes sort as they were when the order was set. */
function useSorted(entries: readonly Entry[]) {
  const [{ order, notes }, setState] = useState<{ order: Order; notes?: Map<string, string> }>({
    order: { by: 'Verdict', direction: 1 },
  });
  const inOrder = useMemo(() => sorted(entries, order, notes), [entries, order, notes]);
  const setOrder = (to: Order) =>
    setState({ order: to, notes: new Map(entries.map(({ key, row }) => [key, row.note])) });
  return { inOrder, order, setOrder };
}

export function CampaignView() {
  const { entries, open, unreadable } = useCampaign();
  const { inOrder, order, setOrder } = useSorted(entries);
  const [chosenKey, choose] = useState(() => open.get(usePanel.getState().recording ?? '')?.key);
  const outliers = useMemo(() => outliersOf(entries.map(({ row }) => row)), [entries]);
  const chosen = inOrder.find(({ key }) => key === chosenKey) ?? inOrder[0];
  const { table } = useOverviewTable();
  const cruises = [...new Set(entries.flatMap(({ row }) => row.cruise ?? []))];
  return (
    <main className="campaign" aria-label="Overview">
      <header className="tools">
        {chosen && <Switch label="Table" choices={TABLES} value={table} onChange={showOverviewTable} />}
        <div role="status">
          <h2>
            {cruises.length > 0 && `${listed(cruises, 2)} · `}
            {tallyText(entries.map(({ row }) => row))}
          </h2>
        </div>
        {table === 'verdicts' && outliers.size > 0 && (
          <span className="muted">≠ stands out among like instruments</span>
        )}
        {unreadable > 0 && (
          <span className="invalid">
            Not shown: {counted(unreadable, 'stored row')}, damaged or from a newer Tracedrop
          </span>
        )}
        <span className="spacer" />
        <Actions entries={inOrder} />
      </header>
      {chosen ? (
        <>
          <EventFindings />
          {table === 'sheet' ? (
            <StationSheet entries={entries} chosen={chosen} onChoose={choose} />
          ) : (
            <CampaignTable
              entries={inOrder}
              outliers={outliers}
              order={order}
              chosen={chosen}
              onOrder={setOrder}
              onChoose={choose}
            />
          )}
          <div className="campaign-panes">
            <ChosenPane entry={chosen} />
            <Timeline entries={inOrder} chosen={chosen} onChoose={choose} />
            <Boundary what="The map">
              <MapPane entries={entries} chosen={chosen} onChoose={choose} />
            </Boundary>
          </div>
        </>
      ) : (
        <div className="placeholder">
          <p>Each card that you drop gets a row here, which stays after the card is out.</p>
          <Button onClick={loadCampaigns}>Load a campaign from a file…</Button>
          <WaitingRows />
        </div>
      )}
    </main>
  );
}

function Actions({ entries }: { entries: readonly Entry[] }) {
  const none = entries.length === 0;
  const out = entries.filter(({ openId }) => !openId);
  return (
    <>
      <Button onClick={() => editThresholds(true)}>Thresholds</Button>
      <Menu
        label="Campaign"
        face={
          <>
            Campaign <Icon name="down" />
          </>
        }
      >
        <MenuItem disabled={none} onClick={() => saveCampaign(entries)}>
          Save to a file
        </MenuItem>
        <MenuItem onClick={loadCampaigns}>Load and merge files…</MenuItem>
        <hr />
        <MenuItem disabled={out.length === 0} onClick={() => removeRows(out)}>
          Remove all whose cards are out
        </MenuItem>
      </Menu>
      <Button disabled={none} onClick={() => saveCsv(entries)}>
        Save CSV
      </Button>
      <DeliverButton />
      <Button className="primary" disabled={none} onClick={() => saveReport(entries)}>
        Save report
      </Button>
    </>
  );
}
