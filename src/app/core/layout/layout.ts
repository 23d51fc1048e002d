import { type Layout, readLayout, readLayoutText } from '../../../model/layout';
import { checkViewState } from '../routing/viewState';

/** Only the page knows what settings each view takes. */
function withCheckedView(layout: Layout): Layout {
  const { view } = layout;
  return view === undefined ? layout : { ...layout, ...checkViewState({ ...layout, view }) };
}

export const parseLayout = (value: unknown): Layout => withCheckedView(readLayout(value));
export const parseLayoutText = (text: string): Layout => withCheckedView(readLayoutText(text));
