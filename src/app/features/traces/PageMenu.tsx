import { type FormEvent, useState } from 'react';
import { MAX_COLUMNS } from '../../../model/lane';
import {
  addPage,
  deletePage,
  duplicatePage,
  MAX_NAME_CHARACTERS,
  movePage,
  renamePage,
  setColumns,
} from '../../core/view/pages';
import { usePages } from '../../core/view/usePages';
import { TextInput } from '../../widgets/inputs';
import { closeMenu, Menu, MenuFields, MenuItem } from '../../widgets/Menu';
import { Switch } from '../../widgets/Switch';

export const PAGE_MENU = 'page-menu';

const COLUMNS = Array.from({ length: MAX_COLUMNS }, (_, i) => ({ value: `${i + 1}`, label: `${i + 1}` }));

export function PageMenu() {
  return (
    <Menu id={PAGE_MENU} label="Pages and grid" title="Pages and grid" icon="grid" className="icon-button">
      <PageOptions />
    </Menu>
  );
}

function PageOptions() {
  const { pages, shown } = usePages();
  const page = pages[shown]!;
  return (
    <>
      <NameForm key={page.key} name={page.name} />
      <MenuFields>
        <span className="field">
          Columns
          <Switch
            label="Columns"
            choices={COLUMNS}
            value={`${page.columns}`}
            onChange={(count) => setColumns(Number(count))}
          />
        </span>
      </MenuFields>
      <hr />
      <MenuItem onClick={() => addPage()}>New page</MenuItem>
      <MenuItem onClick={duplicatePage}>Duplicate this page</MenuItem>
      {pages.length > 1 && (
        <>
          <MenuItem onClick={() => movePage(shown - 1)} disabled={shown === 0}>
            Move it left
          </MenuItem>
          <MenuItem onClick={() => movePage(shown + 1)} disabled={shown === pages.length - 1}>
            Move it right
          </MenuItem>
          <MenuItem onClick={deletePage}>Delete it</MenuItem>
        </>
      )}
    </>
  );
}

function NameForm({ name }: { name: string }) {
  const [typed, setTyped] = useState<string>();
  const take = () => {
    if (typed !== undefined) renamePage(typed);
    setTyped(undefined);
  };
  const submit = (event: FormEvent<HTMLFormElement>) => {
    event.preventDefault();
    take();
    closeMenu(event.currentTarget);
  };
  return (
    <form className="menu-form" onSubmit={submit}>
      <h2>Name of this page</h2>
      <TextInput
        aria-label="Name of the page"
        maxLength={MAX_NAME_CHARACTERS}
        value={typed ?? name}
        onChange={setTyped}
        onFocus={({ target }) => target.select()}
        onKeyDown={({ key }) => key === 'Escape' && setTyped(undefined)}
        onBlur={take}
      />
    </form>
  );
}
