import type { ColourKey } from '../../../export/plots/plot';

export function ColourKeyBar({ low, high, stops }: ColourKey) {
  return (
    <span className="colour-key" role="img" aria-label={`Colour scale from ${low} to ${high}`}>
      {low}
      <span style={{ background: `linear-gradient(to right, ${stops.join()})` }} />
      {high}
    </span>
  );
}
