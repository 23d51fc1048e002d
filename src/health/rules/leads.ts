import { componentName } from '../../model/sounding';
import type { Component } from '../../model/vitals';
import type { WiringChecks } from '../../model/wiring';
import type { Reason } from '../../model/verdict';
import { listed } from '../../model/wording';
import type { DeployedSubject, Rule } from '../subject';
import type { Thresholds } from '../thresholds';

/** A magnetotelluric station, as its rules see it. */
export interface Leads {
  subject: DeployedSubject;
  checks: WiringChecks;
  /** `E1 (Ex) and H2 (Hy)`. */
  names: (...components: Component[]) => string;
  /** Their channels at the rate that was read. */
  read: (...components: Component[]) => string[];
  /** Those, and then their channels at other rates. */
  channels: (...components: Component[]) => string[];
}

export function leadsOf(subject: DeployedSubject): Leads | undefined {
  const checks = subject.analysed?.wiring?.checks;
  if (!checks || !Object.values(checks.channels).every((id) => subject.channels.has(id))) return undefined;
  const read = (...components: Component[]) => components.flatMap((one) => (one === 'hz' ? [] : checks.channels[one]));
  const nameOf = (component: Component) =>
    `${subject.channels.get(read(component)[0]!)!.label} (${componentName(component)})`;
  const channels = (...components: Component[]) => {
    const fields = (subject.vitals.fields ?? []).filter(({ component }) => components.includes(component));
    return [...new Set([...read(...components), ...fields.map(({ channel }) => channel)])];
  };
  return { subject, checks, read, channels, names: (...components) => listed(components.map(nameOf)) };
}

export function stationRule(rule: (leads: Leads, thresholds: Thresholds) => Reason[]): Rule {
  return (subject, thresholds) => {
    const leads = leadsOf(subject);
    return leads ? rule(leads, thresholds) : [];
  };
}
