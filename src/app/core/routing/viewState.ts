import { parseAs } from '../../../model/schema';
import type { ViewState } from '../../../model/viewState';
import { findView } from './views';

export type Settings = Record<string, unknown>;

/** Fills in the defaults, or throws what is wrong. The state of a view that this release lacks stays as it is. */
export function checkViewState<Ref>(state: ViewState<Ref>): ViewState<Ref> {
  const settings = findView(state.view)?.settings;
  if (!settings) return state;
  for (const [name, { length }] of Object.entries(settings.channels ?? {}))
    if ((state.viewChannels?.[name]?.length ?? length) !== length)
      throw new Error(`${name} should be ${['one channel', 'two channels'][length - 1] ?? `${length} channels`}`);
  return { ...state, viewSettings: parseAs(settings.schema, state.viewSettings ?? {}) };
}

/** A checked state as the view's store holds it. */
export function settingsOf({ view, viewSettings, viewChannels }: ViewState): Settings {
  const groups = Object.entries(findView(view)?.settings?.channels ?? {}).map(([name, roles]) => {
    const refs = viewChannels?.[name];
    return [name, refs && Object.fromEntries(roles.map((role, i) => [role, refs[i]]))] as const;
  });
  return { ...viewSettings, ...Object.fromEntries(groups) };
}
