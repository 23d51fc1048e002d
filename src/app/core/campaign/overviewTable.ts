import { create } from 'zustand';

export type OverviewTable = 'verdicts' | 'sheet';

/** Which table the overview shows. It lasts while another view is shown. */
export const useOverviewTable = create<{ table: OverviewTable }>(() => ({ table: 'verdicts' }));

export function showOverviewTable(table: OverviewTable): void {
  useOverviewTable.setState({ table });
}
