import { hash } from 'crypto';

import { exactDecimal } from './decimal';
import type { Json } from './json';

const HAS_DECIMALS = /^-?\d+\.\d+$/;

/** An insertion sort with the order of `sort()`, which is much slower for a body's few keys. */
function sortedKeys(object: object): string[] {
	const keys = Object.keys(object);
	if (keys.length > 32) return keys.sort();
	keys.forEach((key, index) => {
		let at = index;
		for (; at > 0 && (keys[at - 1] ?? '') > key; at--) keys[at] = keys[at - 1] ?? '';
		keys[at] = key;
	});
	return keys;
}

/** Equal content gives equal text: keys are sorted, and 12, "12" and "12.0" count as the same. */
function canonical(value: Json | undefined, without?: string): string {
	if (Number.isSafeInteger(value)) return `${String(value).length}"${value}`;
	if (typeof value === 'number') return canonical(exactDecimal(String(value)) ?? String(value));
	if (typeof value === 'string') {
		const text =
			value.includes('.') && HAS_DECIMALS.test(value) ? (exactDecimal(value) ?? value) : value;
		return `${text.length}"${text}`;
	}
	if (typeof value !== 'object' || value === null) return String(value);
	if (Array.isArray(value)) return `[${value.map((entry) => canonical(entry)).join()}]`;
	let text = '{';
	for (const key of sortedKeys(value)) {
		if (key !== without) text += `${key.length}"${key}${canonical(value[key])}`;
	}
	return `${text}}`;
}

/**
 * A hash of the value, leaving out its top-level key `without`. Stored event ids and write keys are
 * made from it. If its result changed, old events would pass as new and writes could be sent twice.
 */
export function fingerprint(value: Json, without?: string): string {
	return hash('sha256', canonical(value, without)).slice(0, 32);
}
