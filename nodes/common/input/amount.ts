// Readers of amounts of money. No float takes part, and no amount is rounded or guessed.
import { shiftPoint, withPlaces } from '../data/decimal';
import type { Places } from '../item/currencies';
import { amountOf } from '../item/money';
import type { Amount, AmountKind } from '../item/types';
import { decimalsOf, digitsOf, readDecimal, withoutFloatNoise } from './numbers';
import { InputError, spelling } from './value';

/** Major units in their shortest spelling. `places` are the decimals of the currency. */
export function typedDecimal(value: unknown, field: string, places: number): string {
	const decimal = readDecimal(value, field, places);
	if (decimal === null) {
		throw new InputError(field, 'is not an amount. Enter one such as 12.50, without the currency.');
	}
	if (decimal.startsWith('-')) throw new InputError(field, 'is negative. Enter an amount above 0.');
	return withoutFloatNoise(decimal);
}

/**
 * For telling whether two amounts are the same before their currency is known. 1,250 is taken only
 * in a currency without decimals, and 1.250 only in one with three, so each has one value.
 */
export function comparableAmount(value: unknown, field: string): string {
	return typedDecimal(value, field, spelling(value, field).includes(',') ? 0 : 3);
}

export function isAbove(decimal: string, limit: string): boolean {
	const places = Math.max(decimalsOf(decimal), decimalsOf(limit));
	const scaled = (each: string): bigint => BigInt(digitsOf(withPlaces(each, places)));
	return scaled(decimal) > scaled(limit);
}

/** An amount of which every part is known. */
export type Exact = Amount & { decimal: string; minor: string; currency: string };

export interface Denomination {
	kind: AmountKind;
	/** The currency of the record that the amount is for. */
	currency: string | null;
	table: Places;
}

/** An amount above 0, with the minor units that the provider takes. */
export function typedAmount(value: unknown, field: string, how: Denomination): Exact {
	const currency = how.currency ?? '';
	const places = how.table.get(currency);
	if (places === undefined) {
		throw new InputError(field, "cannot be converted, as the record's currency is not known.");
	}
	const typed = typedDecimal(value, field, places);
	if (typed === '0') throw new InputError(field, 'is 0. Enter an amount above 0.');
	if (decimalsOf(typed) > places) {
		throw new InputError(
			field,
			`has too many decimals: ${currency} has ${places || 'none'}. Round it, in an expression with .round(${places}).`,
		);
	}
	const minor = String(BigInt(digitsOf(withPlaces(typed, places))));
	if (!Number.isSafeInteger(Number(minor))) throw new InputError(field, 'is too large.');
	const decimal = shiftPoint(minor, places);
	return { ...amountOf(how.kind, decimal, minor, currency), decimal, minor, currency };
}
