import { setViews, TRACES } from '../../src/app/core/routing/views';
import { spectraSettings } from '../../src/app/features/spectra/store';

/** The page's table of views without its components, which need a browser, and with `more`. */
export function setBareViews(...more) {
  const views = [{ id: TRACES }, { id: 'spectra', settings: spectraSettings }, ...more];
  setViews(views.map((view) => ({ suits: () => true, ...view })));
}
