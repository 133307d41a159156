// The one-off charges of a subscription.
import type { Fields } from '../../../common/data/fields';
import { STRIPE_PLACES } from '../../../common/item/currencies';
import { fromMinor } from '../../../common/item/money';
import { counted } from '../../../common/item/summary';
import type { Amount } from '../../../common/item/types';
import { openInstalments } from '../../api/instalments';
import { inWords } from '../shared/show';

export const chargesOf = (instance: Fields): Fields[] =>
	instance.at('references').list('charge_items');

export const currencyOf = (instance: Fields): string | null =>
	instance.at('payment_plan').text('currency')?.trim().toUpperCase() ?? null;

/**
 * The sum of plans, charges and instalments, in the subscription's currency. It is unknown if the
 * amount of any part is, or if a part names another currency.
 */
export function totalOf(instance: Fields, parts: Fields[]): Amount {
	const currency = currencyOf(instance);
	const minors = parts.map((each) =>
		(each.text('currency')?.toUpperCase() ?? currency) === currency ? each.integer('amount') : null,
	);
	const sum = minors.reduce((total, minor) => total + BigInt(minor ?? 0), 0n);
	return fromMinor('charge', minors.includes(null) ? null : String(sum), currency, STRIPE_PLACES);
}

/** Such as "2 charges of 30.00 USD", or null for none. */
export function sumInWords(instance: Fields, parts: Fields[], noun = 'charge'): string | null {
	if (parts.length === 0) return null;
	return `${counted(parts.length, noun)} of ${inWords(totalOf(instance, parts))}`;
}

/** Stripe has the charge, and the period whose invoice will carry it has not ended yet. */
function awaitsInvoice(charge: Fields): boolean {
	const periodEnd = Date.parse(charge.epoch('period_end') ?? '');
	return charge.flag('approved') === true && periodEnd > Date.now();
}

/** Warns of what the customer can still be charged although the subscription ends. */
export function billedAfterEnd(instance: Fields): string[] {
	if (!instance.has('subscription_id')) return [];
	const charges = sumInWords(instance, chargesOf(instance).filter(awaitsInvoice));
	const instalments = sumInWords(instance, openInstalments(instance), 'instalment');
	const advice = "To prevent that, remove the customer's pending invoice items in Stripe.";
	return [
		charges && `Stripe can still bill ${charges}: a cancellation removes no charge. ${advice}`,
		instalments &&
			`Servicebot does not call off the remaining ${instalments}, so Stripe can still bill that. ${advice}`,
	].filter((warning) => warning !== null);
}
