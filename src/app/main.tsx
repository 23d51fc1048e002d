// First, so that it runs before uPlot loads.
import './shell/start/locale';
import './shell/theme.css';
import './widgets/widgets.css';
import './shell/shell.css';
import { Suspense } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App';
import { startPage } from './shell/start/startPage';
import { Manual } from './features/manual/Manual';
import { Boundary } from './widgets/Boundary';

const manualPage = new URLSearchParams(location.search).get('manual');
if (manualPage === null) startPage();

const root = createRoot(document.getElementById('root')!);
// A drop that came before the first render would be lost.
flushSync(() =>
  root.render(
    <Boundary what="The page">
      <Suspense fallback={<p>Loading…</p>}>{manualPage === null ? <App /> : <Manual id={manualPage} />}</Suspense>
    </Boundary>,
  ),
);
