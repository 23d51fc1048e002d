import type { Format } from './format';
import { phoenix } from './phoenix/format';

/** Formats claim and recognise files in this order. */
export const FORMATS: readonly Format[] = [phoenix];
