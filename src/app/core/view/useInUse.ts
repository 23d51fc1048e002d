import { useEffect } from 'react';
import type { ChannelRef } from '../../../model/channel';
import { useAlsoInUse } from './focus';

/** Has channels read, and followed, for as long as `user` shows them outside the lanes. */
export function useInUse(user: string, channels: readonly ChannelRef[]): void {
  const text = JSON.stringify(channels);
  useEffect(() => {
    useAlsoInUse.setState({ [user]: JSON.parse(text) as ChannelRef[] });
    return () => useAlsoInUse.setState({ [user]: [] });
  }, [user, text]);
}
