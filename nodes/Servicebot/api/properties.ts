// Servicebot's custom fields. A body lists them in up to three places.
import type { Fields } from '../../common/data/fields';
import type { Json, JsonObject } from '../../common/data/json';
import { isSecretField, REDACTED, redactedForName } from '../../common/item/redact';

/** A property that the checkout did not submit comes wrapped in a further `data`. */
const unwrap = (entry: Fields): Fields =>
	entry.has('id') || entry.has('name') ? entry : entry.at('data');

export function propertiesAt(from: Fields, key: string): Fields[] | null {
	return from.has(key) ? from.list(key).map(unwrap) : null;
}

export const ofInstance = (data: Fields): Fields[] | null =>
	propertiesAt(data.at('instance').at('references'), 'service_instance_properties');
export const ofRequest = (data: Fields): Fields[] | null =>
	propertiesAt(data.at('request').at('references'), 'service_template_properties');
export const ofUpdate = (data: Fields): Fields[] | null => propertiesAt(data, 'property_updates');

export const isMarkedSecret = (property: Fields): boolean =>
	property.text('type') === 'secure-string' || property.flag('private') === true;

export function valuesByName(properties: Fields[] | null): JsonObject | null {
	if (properties === null) return null;
	const entries: Array<[string, Json]> = [];
	for (const property of properties) {
		const name = property.text('name');
		if (name === null) continue;
		const value = property.at('data').json.value ?? null;
		if (value === REDACTED && !isMarkedSecret(property) && isSecretField(name, value)) {
			property.warn(redactedForName(name));
		}
		entries.push([name, value]);
	}
	return Object.fromEntries(entries);
}
