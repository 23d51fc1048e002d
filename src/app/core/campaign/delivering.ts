import { create } from 'zustand';

/** Whether the dialog of the delivery is open, and how far one has got that is under way. */
export const useDelivering = create<{ open: boolean; share?: number }>(() => ({ open: false }));

export function showDelivery(open: boolean): void {
  useDelivering.setState({ open });
}

export function showDeliveredShare(share: number | undefined): void {
  useDelivering.setState({ share });
}
