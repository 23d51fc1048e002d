import type { ChannelRef } from '../../../model/channel';
import { type Equation, isSameEquation } from '../../../model/equation/equation';
import { equationsBehind, renamedIn } from '../../../model/equation/parse';
import { listed } from '../../../model/wording';
import { notify, offerUndo } from '../../core/base/notices';
import { savedLayouts, saveLayout } from '../../core/layout/saved';
import { findChannel, findRecording } from '../../core/library/store';
import {
  dropEquation,
  equationsDefined,
  equationsInForce,
  keepEquation,
  lendEquations,
  useEquations,
} from '../../core/view/equations';
import { addLanes } from '../../core/view/lanes';
import { replaceChannels } from '../../core/view/replaceChannels';

function keep(equation: Equation): void {
  const problem = keepEquation(equation);
  if (problem) notify(`${equation.name} applies now, but could not be kept: ${problem}.`);
}

/** A recording may have a channel of its own by that name. */
function isEquation({ recording, channel }: ChannelRef, name: string): boolean {
  const found = findChannel(findRecording(recording), channel);
  return channel === name && (!found || found.computed !== undefined);
}

/** Or the layout in use would bring the old one back with the next recording. */
function updateLayouts(old: Equation, equation: Equation): void {
  const needed = equationsBehind([equation.name], equationsInForce());
  for (const { layout } of savedLayouts()) {
    if (!layout?.equations?.some((one) => isSameEquation(one, old))) continue;
    const others = layout.equations.filter(({ name }) => name !== old.name);
    const added = needed.filter(({ name }) => !others.some((one) => one.name === name));
    saveLayout({ ...layout, equations: [...others, ...added] });
  }
}

function replace(old: Equation, equation: Equation): void {
  keep(equation);
  if (equation.name === old.name) return updateLayouts(old, equation);
  replaceChannels((ref) => (isEquation(ref, old.name) ? { ...ref, channel: equation.name } : ref));
  dropEquation(old.name);
  for (const user of equationsInForce()) {
    const text = renamedIn(user.text, old.name, equation.name);
    if (text !== user.text) keep({ ...user, text });
  }
}

/** Lanes, limits and other equations follow a new name. */
export function changeEquation(old: Equation, equation: Equation): void {
  const hidden = useEquations.getState().own.find(({ name }) => name === equation.name) ?? old;
  replace(old, equation);
  if (isSameEquation(hidden, equation)) return;
  offerUndo(`Equation ${equation.name} was changed.`, () => {
    replace(equation, hidden);
    return `Equation ${hidden.name} is ${hidden.text} again.`;
  });
}

/** A constant has nothing to plot. */
export async function addEquation(equation: Equation, recording: string): Promise<void> {
  keep(equation);
  await equationsDefined();
  if (findChannel(findRecording(recording), equation.name)) addLanes([{ recording, channel: equation.name }]);
}

export function deleteEquation(equation: Equation): void {
  const { name } = equation;
  const all = equationsInForce();
  const users = all.filter((one) => one !== equation && equationsBehind([one.name], all).includes(equation));
  const wasLent = useEquations.getState().lent.includes(equation);
  const putBack = replaceChannels((ref) => (isEquation(ref, name) ? undefined : ref));
  dropEquation(name);
  const missed = users.length > 0 ? ` Without it, ${listed(users.map((one) => one.name))} cannot be computed.` : '';
  offerUndo(`Equation ${name} was deleted.${missed}`, () => {
    const taken = new Set(equationsInForce().map((one) => one.name));
    let free = name;
    for (let copy = 2; taken.has(free); copy++) free = `${name}_${copy}`;
    (wasLent ? (one: Equation) => lendEquations([one]) : keep)({ ...equation, name: free });
    if (free === name) putBack();
    return `The equation is back as ${free}.`;
  });
}
