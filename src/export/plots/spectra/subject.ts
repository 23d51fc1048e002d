import type { Channel, ChannelRef } from '../../../model/channel';
import type { Recording } from '../../../model/recording';

export interface Member {
  ref: ChannelRef;
  recording: Recording;
  channel: Channel;
}

/** One estimate's channels. */
export interface Part {
  member: Member;
  reference?: Member;
}

/** What one curve is of: a channel or a pair, at one rate or at several, the slowest first. */
export interface Subject {
  /** Set where several recordings are open. It is that of the first channel of a pair. */
  station?: string;
  name: string;
  parts: Part[];
}

export function memberOf(recording: Recording, channel: Channel): Member {
  return { ref: { recording: recording.id, channel: channel.id }, recording, channel };
}

export function membersIn(subjects: readonly Pick<Subject, 'parts'>[]): Member[] {
  return subjects.flatMap(({ parts }) =>
    parts.flatMap(({ member, reference }) => (reference ? [member, reference] : member)),
  );
}
