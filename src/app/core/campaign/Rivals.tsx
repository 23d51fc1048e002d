import { TYPED_FIELDS } from '../../../health/campaignTyped';
import type { TypedField, TypedValues } from '../../../model/campaign';
import { LinkButton } from '../../widgets/Button';
import { choose } from './soundingChoices';
import type { Entry } from './store';

/** Lets the user choose between a typed value and those that a merge brought. */
export function Rivals<Field extends TypedField>({ entry, field }: { entry: Entry; field: Field }) {
  const rule = TYPED_FIELDS[field];
  const own = entry.row[field] as TypedValues[Field] | undefined;
  return ((entry.row.rivals?.[field] ?? []) as TypedValues[Field][]).map((rival) => (
    <p key={rule.text(rival)}>
      {rule.label} in a merged campaign: {rule.text(rival)}.{' '}
      <LinkButton onClick={() => choose(entry, field, rival)}>Use that</LinkButton>{' '}
      <LinkButton onClick={() => choose(entry, field, own)}>Keep mine</LinkButton>
    </p>
  ));
}
