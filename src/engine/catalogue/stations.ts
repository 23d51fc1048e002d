import type { StationFacts } from '../../model/station';
import { inventoryRows, type ListRow } from '../../model/stationList';
import type { Catalogue, Entry } from './catalogue';

/** Lets the page, the command line and the API say what the station sheet has for a recording. */
export class Stations {
  readonly #catalogue: Catalogue;
  readonly #entry: (id: string) => Entry;

  constructor(catalogue: Catalogue, entry: (id: string) => Entry) {
    this.#catalogue = catalogue;
    this.#entry = entry;
  }

  /** Replaces all that was said of it. */
  set(id: string, facts: StationFacts): void {
    this.#catalogue.responses.setSheet(this.#entry(id).id, facts);
    this.#catalogue.context.changed();
  }

  /** The stations in the StationXML files of a drop. */
  listedIn(drop: number): ListRow[] {
    return this.#catalogue.responses.files.all
      .filter(({ source }) => source.drop === drop)
      .flatMap((file) => inventoryRows(file.source.name, file));
  }
}
