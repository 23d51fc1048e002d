import { type FormEvent, useRef, useState } from 'react';
import { type Layout, layoutText } from '../../../model/layout';
import { loadFile, saveText } from '../../core/base/files';
import { findRecording } from '../../core/library/store';
import { showViewState } from '../../core/routing/currentView';
import { usePanel } from '../../core/routing/panel';
import { notify, offerUndo, useNotices } from '../../core/base/notices';
import { changeSettings, useSettings } from '../../core/base/settings';
import { startWithMainChannels } from '../../core/view/lanes';
import { IconButton } from '../../widgets/Icon';
import { closeMenu, Menu, MenuItem } from '../../widgets/Menu';
import { applyLayout, currentLayout } from '../../core/layout/apply';
import { beginDraft, endDraft, overruleDraft, shownDraft } from '../../core/layout/keepDrafts';
import { parseLayoutText } from '../../core/layout/layout';
import { deleteLayout, savedLayout, savedLayouts, saveLayout, withFreeName } from '../../core/layout/saved';
import { DraftItems } from './DraftItems';

/** Applies a layout, or the main channels without one, and makes that how the next recording opens. */
function choose(layout: Layout | undefined): void {
  const recording = findRecording(usePanel.getState().recording);
  if (recording) overruleDraft(recording);
  changeSettings({ layout: layout?.name });
  if (recording && layout) showViewState(applyLayout(layout, recording));
  else if (recording) {
    startWithMainChannels(recording.id);
    // Its limits stay in force.
    beginDraft();
  }
}

function keptText({ name }: Layout, problem: string | undefined): string {
  return problem
    ? `The layout could not be kept: ${problem}.`
    : `Layout "${name}" is kept, and the next recording opens with it.`;
}

function keep(layout: Layout): void {
  const replaced = savedLayout(layout.name);
  const problem = saveLayout(layout);
  if (!problem) endDraft();
  if (problem || !replaced) return notify(keptText(layout, problem));
  offerUndo(keptText(layout, problem), () => keptText(replaced, saveLayout(replaced)));
}

function remove(name: string): void {
  const layout = savedLayout(name);
  const wasInUse = useSettings.getState().layout === name;
  const putBack = deleteLayout(name);
  if (wasInUse) changeSettings({ layout: undefined });
  offerUndo(`Layout "${name}" was deleted.`, () => {
    if (putBack()) {
      if (wasInUse) changeSettings({ layout: name });
      return `Layout "${name}" is back.`;
    }
    const renamed = layout && withFreeName(layout);
    return renamed && !saveLayout(renamed)
      ? `The layout is back as "${renamed.name}".`
      : `Layout "${name}" could not be brought back.`;
  });
}

function download(layout: Layout): void {
  saveText(layout.name, 'layout.json', 'application/json', layoutText(layout));
}

/** Keeps and applies a layout file, beside any other of its name. Gives a sentence, or throws why it was refused. */
export function loadLayoutText(text: string): string {
  const layout = withFreeName(parseLayoutText(text));
  const problem = saveLayout(layout);
  choose(layout);
  return keptText(layout, problem);
}

export function LayoutMenu() {
  const active = useSettings((settings) => settings.layout);
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Menu label="Layouts" icon="layouts" face={<span className="layout-name ellipsis">{active ?? 'Layouts'}</span>}>
        <SavedLayouts active={active} />
        <MenuItem onClick={() => download(currentLayout(active ?? 'Layout'))}>Save this view to a file</MenuItem>
        <MenuItem onClick={() => input.current?.click()}>Load from a file…</MenuItem>
      </Menu>
      <input
        ref={input}
        id="pick-layout"
        type="file"
        accept=".json"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) void loadFile(target.files[0], loadLayoutText).then(({ text }) => notify(text));
          target.value = '';
        }}
      />
    </>
  );
}

function SavedLayouts({ active }: { active: string | undefined }) {
  // Each change to them, and each undoing of one, comes with a notice.
  useNotices(({ notice }) => notice);
  const layouts = savedLayouts();
  const isDraft = shownDraft() !== undefined;
  const [name, setName] = useState(active ?? '');
  const save = (event: FormEvent<HTMLFormElement>) => {
    event.preventDefault();
    keep(currentLayout(name.trim()));
    changeSettings({ layout: name.trim() });
    closeMenu(event.currentTarget);
  };
  return (
    <>
      <form className="menu-form" onSubmit={save}>
        <h2>Keep this view, with its pages, scales and filters</h2>
        <input
          aria-label="Name of the layout"
          placeholder="Name"
          maxLength={60}
          value={name}
          onChange={({ target }) => setName(target.value)}
        />
        <button type="submit" disabled={name.trim() === ''}>
          {layouts.some((one) => one.name === name.trim()) ? 'Replace' : 'Keep'}
        </button>
      </form>
      <MenuItem onClick={() => choose(undefined)} hint={active === undefined && !isDraft ? 'in use' : undefined}>
        Main channels
      </MenuItem>
      {layouts.map(({ name: own, layout }) => (
        <div key={own} className="menu-row">
          <MenuItem
            onClick={() => choose(layout)}
            disabled={!layout}
            hint={
              !layout
                ? 'damaged or too new'
                : own === active
                  ? isDraft
                    ? 'in use, with changes'
                    : 'in use'
                  : undefined
            }
          >
            {own}
          </MenuItem>
          <IconButton icon="close" label={`Delete layout ${own}`} onClick={() => remove(own)} />
        </div>
      ))}
      <DraftItems />
      <hr />
    </>
  );
}
