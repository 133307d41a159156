// Readers of texts, emails, ids, yes and no, and choices.
import type { INodeProperties } from 'n8n-workflow';

import { exactDecimal } from '../data/decimal';
import { textOfDateObject } from './dates';
import { InputError, single, spelling } from './value';

/** The text as it was given, without the spaces around it. */
export function readText(given: unknown, field: string): string {
	const value = single(given, field);
	if (typeof value === 'string') return value.trim();
	const text = typeof value === 'number' ? exactDecimal(String(value)) : textOfDateObject(value);
	if (text === null) throw new InputError(field, 'is not text.');
	return text;
}

const LOCAL_PART = /[^\s@,;:<>()[\]"'][^\s@,;:<>()[\]"]*/;
const LABEL = /[\p{L}\p{M}\p{N}_-]+/u;
const EMAIL = new RegExp(`^${LOCAL_PART.source}@${LABEL.source}(?:\\.${LABEL.source})*$`, 'u');

export function readEmail(given: unknown, field: string): string {
	const email = spelling(given, field)
		.replace(/^mailto:\s*/i, '')
		// The output Simplified puts an apostrophe before these signs, for the sake of spreadsheets.
		.replace(/^'(?=[=+-])/, '');
	if (email.length <= 254 && EMAIL.test(email)) return email;
	throw new InputError(field, 'is not an email address. Enter one such as maria@example.com.');
}

/** An id as text. Whether it has the product's form is for the caller to check. */
export function readId(given: unknown, field: string): string {
	const value = single(given, field);
	if (typeof value === 'number' && Number.isInteger(value) && !Number.isSafeInteger(value)) {
		throw new InputError(field, 'is not an ID: so long a number has lost digits. Give it as text.');
	}
	// A spreadsheet's export can write the number 128 as 128.0.
	return spelling(value, field).replace(/^(\d+)\.0{1,2}$/, '$1');
}

const FLAGS = new Map([
	['true', true],
	['yes', true],
	['1', true],
	['false', false],
	['no', false],
	['0', false],
]);

export function readFlag(given: unknown, field: string): boolean {
	const flag = FLAGS.get(spelling(given, field).toLowerCase());
	if (flag === undefined) throw new InputError(field, 'is not true or false.');
	return flag;
}

/** "Past Due" is past_due, and the American "canceled" is cancelled. */
const comparable = (text: string): string =>
	text
		.toLowerCase()
		.replace(/[\s_-]/g, '')
		.replace(/^cancel(?=ed|ing)/, 'cancell');

export const choicesOf = ({ options = [] }: INodeProperties): string[] =>
	options.flatMap((option) => ('value' in option ? String(option.value) : []));

export function readChoice<T extends string>(
	given: unknown,
	field: string,
	choices: readonly T[],
): T {
	const wanted = comparable(spelling(given, field));
	const choice = choices.find((each) => comparable(each) === wanted);
	if (choice === undefined) throw new InputError(field, `is not one of ${choices.join(', ')}.`);
	return choice;
}
