import type { ChannelRef } from './channel';

/** A view and its settings as plain data. Channels stand apart, since links and layouts each name them in their own way. */
export interface ViewState<Ref = ChannelRef> {
  view: string;
  viewSettings?: Record<string, unknown>;
  viewChannels?: Record<string, Ref[]>;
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
