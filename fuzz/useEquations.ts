import { scale } from '../src/model/channel';
import { type Equation, markedMistake, parseDefinition } from '../src/model/equation/equation';
import { isResolved, resolversFor, type Scope } from '../src/model/resolveEquations';
import { evaluator } from '../src/signal/evaluate';

/** With spaces around the marks, the mutations of text find the words. */
export const EQUATION_SEEDS = [
  'err[deg]= ( az - az_cmd + 180 ) % 360 - 180\nbad= abs( err ) > 0.5 && ! isnan( az ) ? 1 : 0\n',
  'k= 2 * pi ^ -1e3\nsize= hypot( az , "volts/milli" , cal[ 1 ] ) * k + max( 0x10 , cal<0> , bit( az , 3 ) )\n',
  'a= az + TWO::az\nb= a + a\nc= b * b - a\n',
];

const SCOPES = ['ONE', 'TWO'].map(
  (name): Scope => ({
    id: name,
    name,
    site: {},
    axis: 'time',
    scalars: new Map([['cal', [7, 8]]]),
    channels: ['az', 'az_cmd', 'volts/milli'].map((id) => {
      return { id, label: id, role: 'signal', rate: 1, sampling: 'continuous', scales: { stored: scale('') } };
    }),
  }),
);

/** A definition on each line. */
export function readEquations(text: string): Equation[] {
  return text.split('\n').filter(Boolean).map(parseDefinition);
}

/** Each must give a value, or a mistake that lies within its text. */
export function useEquations(equations: Equation[]): void {
  const resolver = resolversFor(SCOPES, equations).get('ONE')!;
  for (const equation of new Map(equations.map((one) => [one.name, one])).values()) {
    const outcome = resolver.resolve(equation.name)!;
    if (isResolved(outcome)) {
      const inputs = outcome.inputs.map(() => Float64Array.of(3));
      if (evaluator(outcome.steps, inputs)(1).length !== 1) throw new Error(`It gives no value: ${equation.text}`);
    } else if (!(outcome.from >= 0 && outcome.from <= outcome.to && outcome.to <= equation.text.length))
      throw new Error(`Its mistake has no place: ${markedMistake(equation, outcome).join('\n')}`);
  }
}
