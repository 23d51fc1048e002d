import type { ChannelRef } from '../../../model/channel';
import { parseAs } from '../../../model/schema';
import { findView } from './views';

export type Settings = Record<string, unknown>;

/** A view and its settings as plain data. Channels stand apart, since links and layouts each name them in their own way. */
export interface ViewState<Ref = ChannelRef> {
  view: string;
  viewSettings?: Settings;
  viewChannels?: Record<string, Ref[]>;
}

/** Fills in the defaults, or throws what is wrong. The state of a view that this release lacks stays as it is. */
export function checkViewState<Ref>(state: ViewState<Ref>): ViewState<Ref> {
  const settings = findView(state.view)?.settings;
  if (!settings) return state;
  for (const [name, { length }] of Object.entries(settings.channels ?? {}))
    if ((state.viewChannels?.[name]?.length ?? length) !== length)
      throw new Error(`${name} should be ${['one channel', 'two channels'][length - 1] ?? `${length} channels`}`);
  return { ...state, viewSettings: parseAs(settings.schema, state.viewSettings ?? {}) };
}

export function channelsOfView<Ref>({ viewChannels = {} }: Partial<ViewState<Ref>>): Ref[] {
  return Object.values(viewChannels).flat();
}

export function mapViewChannels<From, To>(
  { view, viewSettings, viewChannels }: ViewState<From>,
  convert: (ref: From) => To,
): ViewState<To> {
  const groups = Object.entries(viewChannels ?? {}).map(([name, refs]) => [name, refs.map(convert)] as const);
  return { view, viewSettings, viewChannels: viewChannels && Object.fromEntries(groups) };
}

/** A checked state as the view's store holds it. */
export function settingsOf({ view, viewSettings, viewChannels }: ViewState): Settings {
  const groups = Object.entries(findView(view)?.settings?.channels ?? {}).map(([name, roles]) => {
    const refs = viewChannels?.[name];
    return [name, refs && Object.fromEntries(roles.map((role, i) => [role, refs[i]]))] as const;
  });
  return { ...viewSettings, ...Object.fromEntries(groups) };
}
