import { hash } from 'crypto';

import type { Json } from '../json';
import { exactDecimal } from './decimal';

const HAS_DECIMALS = /^-?\d+\.\d+$/;

/** One spelling per content: keys are sorted, and 12, "12" and "12.0" are the same. */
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
	for (const key of Object.keys(value).sort()) {
		if (key !== without) text += `${key.length}"${key}${canonical(value[key])}`;
	}
	return `${text}}`;
}

/** Remembered ids are made from this, so its result must never change. */
export function fingerprint(value: Json, without?: string): string {
	return hash('sha256', canonical(value, without)).slice(0, 32);
}
