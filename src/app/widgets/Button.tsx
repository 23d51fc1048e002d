import type { ComponentProps } from 'react';
import { Icon, type IconName } from './Icon';

export function Button({ icon, children, ...button }: ComponentProps<'button'> & { icon?: IconName }) {
  return (
    <button type="button" {...button}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function LinkButton(button: ComponentProps<'button'>) {
  return <Button className="link" {...button} />;
}
