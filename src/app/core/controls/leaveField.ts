import type { KeyboardEvent } from 'react';

/** For `onKeyUp`: once Enter has applied a number, the page's keys work again. */
export function leaveOnEnter({ key, currentTarget }: KeyboardEvent<HTMLInputElement>): void {
  if (key === 'Enter' && currentTarget.getAttribute('aria-invalid') !== 'true') currentTarget.blur();
}
