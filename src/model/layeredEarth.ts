import { minus, over, plus, scaled, times, turn } from './complex';
import type { Complex } from './response';

const MU = 4e-7 * Math.PI;
const ONE: Complex = [1, 0];

/** From the surface down. The last one's thickness does not matter. */
export type Layers = readonly { ohmM: number; thicknessM?: number }[];

/** Ex over Hy at the surface, in (mV/km)/nT, with exp(+iωt). */
export function layeredImpedance(layers: Layers, hz: number): Complex {
  const ownOf = (ohmM: number) => scaled(turn(Math.PI / 4), Math.sqrt(5 * hz * ohmM));
  return layers.slice(0, -1).reduceRight(
    (below, { ohmM, thicknessM = 0 }) => {
      const own = ownOf(ohmM);
      const skinDepths = thicknessM * Math.sqrt((Math.PI * hz * MU) / ohmM);
      const downAndUp = scaled(turn(-2 * skinDepths), Math.exp(-2 * skinDepths));
      const reflected = times(over(minus(below, own), plus(below, own)), downAndUp);
      return times(own, over(plus(ONE, reflected), minus(ONE, reflected)));
    },
    ownOf(layers.at(-1)!.ohmM),
  );
}
