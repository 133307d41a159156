// What Servicebot's import from Stripe leaves behind differs from the records that it makes itself.
import type { Fields } from '../../common/data/fields';

/**
 * Servicebot makes a plan in Stripe for each subscription, with `-ID<number>-` in its id. Any other
 * plan came from Stripe, where other customers may be on it too.
 */
export function hasSharedPlan(instance: Fields): boolean {
	const planId = instance.at('payment_plan').id('id');
	return planId !== null && !planId.includes(`-ID${instance.id('id')}-`);
}

/** The import keeps neither the quantity nor the trial of a subscription, nor when it began. */
export const isImported = (instance: Fields): boolean =>
	instance.json.subscribed_at === null &&
	instance.word('status') !== 'requested' &&
	hasSharedPlan(instance);

/** The import gives a second Stripe customer with the same email the address "EMAIL-DUPLICATE-cus_…". */
export const hasMadeUpEmail = (user: Fields): boolean =>
	/-DUPLICATE-cus_\w+$/i.test(user.text('email') ?? '');
