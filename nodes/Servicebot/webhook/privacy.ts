// Where Servicebot's bodies hold secrets and personal data under keys that do not look so.
import { Fields } from '../../common/data/fields';
import type { JsonObject } from '../../common/data/json';
import { editAt, type Edit } from '../../common/data/rewrite';
import { isPersonalName, maskAt, masked } from '../../common/item/mask';
import { redacted } from '../../common/item/redact';
import type { Item } from '../../common/item/types';
import { editValue, isSecretProperty, maskPropertyValues } from '../api/privacy';
import { ofInstance, ofRequest, ofUpdate } from '../api/properties';

const SECRETS = [
	'instance.billing_settings_url',
	'instance.references.users.*.google_user_id',
	'seat.references.users.*.google_user_id',
];

/** A submitted property can lack the flags that mark it as secret, so the stored one's flags count. */
function editProperties(
	body: JsonObject,
	matches: (property: Fields) => boolean,
	edit: Edit,
): void {
	const data = new Fields(body.event_data);
	const stored = ofInstance(data) ?? [];
	const updates = ofUpdate(data) ?? [];
	const all = [...stored, ...updates, ...(ofRequest(data) ?? [])];
	const chosen = new Set(all.filter(matches));
	if (chosen.size === 0) return;

	const names = new Set([...chosen].flatMap((property) => property.text('name') ?? []));
	const ids = new Set(
		stored.flatMap((property) => (chosen.has(property) && property.id('id')) || []),
	);
	for (const property of all) if (names.has(property.text('name') ?? '')) chosen.add(property);
	for (const property of updates) if (ids.has(property.id('id') ?? '')) chosen.add(property);
	for (const { json } of chosen) editValue(json, edit);
}

export function redact(body: JsonObject): void {
	for (const path of SECRETS) editAt(body.event_data, path, redacted);
	editProperties(body, isSecretProperty, redacted);
}

export function mask(item: Item): void {
	maskAt(item, [
		'raw.event_data.instance.references.users.*.name',
		'raw.event_data.instance.references.service_instance_messages.*.message',
		'raw.event_data.seat.references.users.*.name',
	]);
	editProperties(item.raw, (property) => isPersonalName(property.text('name') ?? ''), masked);
	maskPropertyValues(item);
}
