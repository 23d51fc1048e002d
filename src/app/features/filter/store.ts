import { create } from 'zustand';

/** The lane that the filter menu is about; absent for all lanes. */
export const useFilterMenu = create<{ lane?: number }>(() => ({}));

export function openFilterMenu(lane?: number): void {
  document.querySelector<HTMLElement>('.filter-button')?.click();
  useFilterMenu.setState({ lane });
}
