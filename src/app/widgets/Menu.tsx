import {
  type ComponentProps,
  type KeyboardEvent,
  type ReactNode,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { Button } from './Button';

const EDGE_PX = 6;

export function closeMenu(inside: Element): void {
  inside.closest<HTMLElement>('[popover]')?.hidePopover();
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('button:enabled, input:not([hidden])')];
  items.at((items.findIndex((item) => item === document.activeElement) + step) % items.length)?.focus();
}

type Props = ComponentProps<typeof Button> & { label: string; face?: ReactNode };

/** A button with a popover. The browser closes it on Escape or a click elsewhere. */
export function Menu({ label, face, children, ...button }: Props) {
  const id = useId();
  const [anchor, popover] = [useRef<HTMLButtonElement>(null), useRef<HTMLDivElement>(null)];
  const [open, setOpen] = useState(false);
  useLayoutEffect(() => {
    const menu = popover.current;
    if (!open || !menu || !anchor.current) return;
    const { left, bottom } = anchor.current.getBoundingClientRect();
    menu.style.left = `${Math.max(EDGE_PX, Math.min(left, innerWidth - menu.offsetWidth - EDGE_PX))}px`;
    menu.style.top = `${Math.max(EDGE_PX, Math.min(bottom + 2, innerHeight - menu.offsetHeight - EDGE_PX))}px`;
    menu.querySelector<HTMLElement>('button:enabled, input')?.focus();
  }, [open, anchor, popover]);
  return (
    <>
      <Button ref={anchor} aria-label={label} popoverTarget={id} {...button}>
        {face}
      </Button>
      <div
        ref={popover}
        id={id}
        popover="auto"
        className="menu"
        role="dialog"
        aria-label={label}
        onKeyDown={moveFocus}
        onToggle={({ newState }) => setOpen(newState === 'open')}
      >
        {open && children}
      </div>
    </>
  );
}

type ItemProps = ComponentProps<'button'> & { onClick: () => void; hint?: string };

export function MenuItem({ onClick, hint, children, ...button }: ItemProps) {
  return (
    <Button
      className="menu-item"
      {...button}
      onClick={({ currentTarget }) => {
        closeMenu(currentTarget);
        onClick();
      }}
    >
      <span>{children}</span>
      {hint && (
        <span className="muted" aria-hidden="true">
          {hint}
        </span>
      )}
    </Button>
  );
}

/** Fields within a menu. The arrows belong to them, and not to the menu. */
export function MenuFields({ children }: { children: ReactNode }) {
  return (
    <div className="menu-ticks" onKeyDown={(event) => event.key.startsWith('Arrow') && event.stopPropagation()}>
      {children}
    </div>
  );
}
