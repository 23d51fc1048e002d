import type { Complex } from './response';

export const plus = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]];
export const minus = (a: Complex, b: Complex): Complex => [a[0] - b[0], a[1] - b[1]];
export const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const scaled = (a: Complex, by: number): Complex => [a[0] * by, a[1] * by];
export const conjugate = (a: Complex): Complex => [a[0], -a[1]];
/** The squared size. */
export const power = (a: Complex): number => a[0] * a[0] + a[1] * a[1];
export const over = (a: Complex, b: Complex): Complex => scaled(times(a, conjugate(b)), 1 / power(b));
export const turn = (radians: number): Complex => [Math.cos(radians), Math.sin(radians)];
