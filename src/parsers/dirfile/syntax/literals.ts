export interface Scalar {
  re: number;
  im: number;
  /** The exact value of a whole number, which a double may not hold. */
  exact?: bigint;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const SPECIAL = /^([+-]?)(?:(inf|infinity)|nan(?:\(\w*\))?)$/i;
const WHOLE = /^([+-]?)(0x[\da-f]{1,32}|\d{1,40})$/i;
const HEXADECIMAL_REAL = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/i;

/** A decimal number, `inf` or `nan`, as tables and text files hold them. */
export function parseDecimal(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text);
  const special = SPECIAL.exec(text);
  if (!special) return undefined;
  return special[2] ? (special[1] === '-' ? -Infinity : Infinity) : NaN;
}

function parseReal(text: string, octal: boolean): Scalar | undefined {
  const [, sign, digits] = WHOLE.exec(text) ?? [];
  if (digits !== undefined) {
    const size = BigInt(octal && /^0[0-7]+$/.test(digits) ? `0o${digits}` : digits);
    const exact = sign === '-' ? -size : size;
    return { re: Number(exact), im: 0, exact };
  }
  const re = parseDecimal(text) ?? parseHexadecimalReal(text);
  return re === undefined ? undefined : { re, im: 0 };
}

function parseHexadecimalReal(text: string): number | undefined {
  const [match, sign, whole = '', fraction = '', exponent = '0'] = HEXADECIMAL_REAL.exec(text) ?? [];
  if (match === undefined) return undefined;
  const power = Number(exponent) - 4 * fraction.length;
  // In two steps, since 2^power alone may underflow where the product does not.
  const half = Math.trunc(power / 2);
  return (sign === '-' ? -1 : 1) * Number(BigInt(`0x${whole}${fraction}`)) * 2 ** half * 2 ** (power - half);
}

/** A real or `re;im` literal, if the whole token is one. With `octal`, `010` is 8. */
export function parseLiteral(token: string, octal: boolean): Scalar | undefined {
  const parts = token.split(';');
  if (parts.length > 2) return undefined;
  const [re, im] = parts.map((part) => parseReal(part, octal));
  if (parts.length === 1) return re;
  return re && im && { ...re, im: im.re };
}

/** Cut toward zero. NaN and Infinity have no integer. */
export function integerOf({ re, exact }: Scalar): bigint | undefined {
  return exact ?? (Number.isFinite(re) ? BigInt(Math.trunc(re)) : undefined);
}

export function scalarText({ re, im, exact }: Scalar): string {
  return im === 0 ? String(exact ?? re) : `(${re} ${im < 0 ? '−' : '+'} ${Math.abs(im)}i)`;
}
