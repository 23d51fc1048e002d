import { CALLS, type Step } from '../model/equation/functions';

/** A call through a table costs several times as much as these four, which make up most equations. */
function apply(call: string, [a, b = a, c = a]: [Float64Array, ...Float64Array[]], into: Float64Array, count: number) {
  if (call === '+') for (let i = 0; i < count; i++) into[i] = a[i]! + b[i]!;
  else if (call === '-') for (let i = 0; i < count; i++) into[i] = a[i]! - b[i]!;
  else if (call === '*') for (let i = 0; i < count; i++) into[i] = a[i]! * b[i]!;
  else if (call === '/') for (let i = 0; i < count; i++) into[i] = a[i]! / b[i]!;
  else for (let i = 0, of = CALLS.get(call)!; i < count; i++) into[i] = of(a[i]!, b[i]!, c[i]!);
}

/** Gives a function that computes the first `count` values of an equation. They hold until its next call. */
export function evaluator(steps: readonly Step[], inputs: readonly Float64Array[]): (count: number) => Float64Array {
  const registers: Float64Array[] = [];
  const registerAt = (depth: number) => (registers[depth] ??= new Float64Array(inputs[0]?.length ?? 1));
  return (count) => {
    const stack: Float64Array[] = [];
    for (const step of steps) {
      if ('input' in step) stack.push(inputs[step.input]!);
      else if ('number' in step) stack.push(registerAt(stack.length).fill(step.number, 0, count));
      else {
        const given = stack.splice(-step.arity) as [Float64Array, ...Float64Array[]];
        stack.push(registerAt(stack.length));
        apply(step.call, given, stack.at(-1)!, count);
      }
    }
    return stack[0]!;
  };
}
