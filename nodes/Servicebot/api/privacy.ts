// Where Servicebot's records hold secrets and personal data under keys that do not look so.
import { Fields } from '../../common/data/fields';
import { isObject, type JsonObject } from '../../common/data/json';
import { editAt, editKeys, type Edit } from '../../common/data/rewrite';
import { isPersonalName, maskAt, masked, type Maskable } from '../../common/item/mask';
import { isSecretField, redactByName, redacted } from '../../common/item/redact';
import { isMarkedSecret, propertiesAt } from './properties';

export const isSecretProperty = (property: Fields): boolean =>
	isMarkedSecret(property) ||
	isSecretField(property.text('name') ?? '', new Fields(property.json.data).json.value ?? null);

export function editValue(property: JsonObject, edit: Edit): void {
	editAt(property, isObject(property.data) ? 'data.*' : 'data', edit);
}

function editProperties(
	record: JsonObject,
	matches: (property: Fields) => boolean,
	edit: Edit,
): void {
	editKeys(
		record,
		(key) => /^service_(?:instance|template)_properties$/.test(key),
		(list) => {
			const properties = propertiesAt(new Fields({ list }), 'list') ?? [];
			for (const { json } of properties.filter(matches)) editValue(json, edit);
			return list;
		},
	);
}

const SECRET_KEYS = ['funds', 'google_user_id', 'billing_settings_url'];

/** Redacts, in place, an API record's password hashes, cards, tokens and secret properties. */
export function redactRecord(record: JsonObject): void {
	editKeys(record, (key) => SECRET_KEYS.includes(key), redacted);
	editProperties(record, isSecretProperty, redacted);
	redactByName(record);
}

export function maskPropertyValues({ details }: Maskable): void {
	editKeys([details.properties ?? null, details.newProperties ?? null], isPersonalName, masked);
}

/** For an item whose `raw` is an API record. */
export function maskRecord(item: Maskable): void {
	const isUser = Object.hasOwn(item.raw, 'role_id');
	maskAt(item, [
		'raw.references.users.*.name',
		'raw.references.service_instance_messages.*.message',
		...(isUser ? ['raw.name'] : []),
	]);
	editProperties(item.raw, (property) => isPersonalName(property.text('name') ?? ''), masked);
	maskPropertyValues(item);
}
