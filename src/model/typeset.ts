const pairs = (text: string) => new Map(text.split(' ').map((pair) => [pair.slice(0, -1), pair.at(-1)!]));

const SYMBOLS = pairs(
  'alphaα betaβ gammaγ deltaδ epsilonε etaη thetaθ lambdaλ muµ nuν piπ rhoρ sigmaσ tauτ phiφ chiχ psiψ omegaω ' +
    'GammaΓ DeltaΔ ThetaΘ SigmaΣ PhiΦ OmegaΩ ohmΩ deg° degree° circ° times× cdot· pm± sqrt√ AAÅ',
);
const RAISED = pairs('0⁰ 1¹ 2² 3³ 4⁴ 5⁵ 6⁶ 7⁷ 8⁸ 9⁹ -⁻');

const DEGREE = /\^(?:o(?![a-z])|\\circ(?![a-z])|\{(?:o|\\circ)\})(?: (?=[CFK]\b))?/g;
/** As in TeX, a space only ends the word. Braces around what follows it are dropped. */
const SYMBOL = /\\([A-Za-z]+)(?: |\{(\w*)\})?/g;
/** A fraction such as `^0.5` or `^1/2` has no raised form. */
const POWER = /\^(?:\{(-?\d+)\}|(-?\d+)(?![./]?\d))/g;

/** Units and quantities written for Kst hold marks like TeX's. This gives `°C` for `^oC`, and leaves what it does not know. */
export function typeset(text: string): string {
  return text
    .replace(DEGREE, '°')
    .replace(SYMBOL, (whole, name: string, braced: string = '') => SYMBOLS.get(name)?.concat(braced) ?? whole)
    .replace(POWER, (_, braced?: string, bare?: string) => (braced ?? bare!).replace(/./g, (one) => RAISED.get(one)!));
}
