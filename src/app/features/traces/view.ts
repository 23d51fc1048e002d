import { TRACES, type View } from '../../core/routing/views';
import { tracesPicture } from './picture';
import { Traces } from './Traces';

export const tracesView: View = {
  id: TRACES,
  title: 'Traces',
  about: 'The signals of what is open',
  Component: Traces,
  suits: () => true,
  picture: { name: 'traces', prepare: tracesPicture },
};
