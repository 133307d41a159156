import { editAt, editKeys, everyText, type Edit } from '../data/rewrite';
import { REDACTED } from './redact';
import type { Item, Parts } from './types';

/** A trigger's item, or an action's record. */
export type Maskable = Parts & Pick<Item, 'raw'>;

const MASKED = '[masked]';

const PERSONAL_KEY =
	/e-?mail|phone|mobile|fax$|address|street|(?:^|[_ -])(?:city|zip)|post(?:al)?[_ -]?code|surname|(?:first|last|full|user|contact|customer|clients?|business)[_ -]?name|company(?![_ -]?id)|(?:tax|vat)[_ -]?(?:number|id$)|iban|client_ip/i;

/**
 * Judges a custom field by the name that a merchant gave it. There, "name" is usually a
 * person's.
 */
export function isPersonalName(name: string): boolean {
	return PERSONAL_KEY.test(name) || /name|contact/i.test(name);
}

const EMAIL_CHARACTER = '[^\\s@<>()[\\]",;:/=?&]';
const EMAIL = new RegExp(
	`(?<!${EMAIL_CHARACTER})${EMAIL_CHARACTER}+(?:@|%40)[\\p{L}\\p{N}-]{1,63}\\.[\\p{L}\\p{N}.-]{1,190}[\\p{L}\\p{N}]`,
	'gu',
);
const PHONE = /(?<![\w:])\+\d[\d ()-]{7,20}\d/g;
const WALLET = /^0x[0-9a-f]{40}$/i;

export function holdsContact(text: string): boolean {
	return [EMAIL, PHONE].some((pattern) => text.search(pattern) !== -1);
}

/** Masks a value and keeps its shape, so that expressions which reach into it still resolve. */
export const masked: Edit = (value) => {
	if (typeof value === 'number') return MASKED;
	if (typeof value === 'string') return value === REDACTED || WALLET.test(value) ? value : MASKED;
	editAt(value, '*', masked);
	return value;
};

export function maskAt(item: Maskable, paths: string[]): void {
	for (const path of paths) editAt(item, path, masked);
}

function wholeWord(text: string | null): RegExp | null {
	const trimmed = text?.trim() ?? '';
	if (trimmed.length < 3 || trimmed.length > 200) return null;
	const literal = trimmed.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
	return new RegExp(`(?<![\\p{L}\\p{N}_])${literal}(?![\\p{L}\\p{N}_])`, 'gu');
}

/** Masks personal data in place: by key, at the provider's paths, and inside any other text. */
export function maskItem<Shape extends Maskable>(
	item: Shape,
	maskForProvider?: (item: Shape) => void,
): Shape {
	const patterns = [EMAIL, PHONE, wholeWord(item.customer.email), wholeWord(item.customer.name)];
	const inText = everyText((text) =>
		patterns.reduce((rest, pattern) => (pattern ? rest.replace(pattern, MASKED) : rest), text),
	);

	maskForProvider?.(item);
	maskAt(item, ['customer.name', 'customer.email']);
	editKeys([item.details, item.raw], (key) => PERSONAL_KEY.test(key), masked);
	for (const path of ['customer', 'subscription.planName', 'details', 'raw']) {
		editAt(item, path, inText);
	}
	return item;
}
