import { noAmount } from './money';
import type { Facts, Parts } from './types';

/** Gives every key of the schema, in the schema's order, with null for what the facts leave out. */
export function partsOf(facts: Facts): Parts {
	const { customer = {}, subscription = {}, amount = noAmount() } = facts;
	return {
		customer: {
			id: customer.id ?? null,
			email: customer.email ?? null,
			name: customer.name ?? null,
			reference: customer.reference ?? null,
		},
		subscription: {
			id: subscription.id ?? null,
			status: subscription.status ?? null,
			providerStatus: subscription.providerStatus ?? null,
			planId: subscription.planId ?? null,
			planName: subscription.planName ?? null,
			interval: subscription.interval ?? null,
			intervalCount: subscription.intervalCount ?? null,
			trialEndsAt: subscription.trialEndsAt ?? null,
			periodEndsAt: subscription.periodEndsAt ?? null,
			cancelsAt: subscription.cancelsAt ?? null,
		},
		amount,
		details: facts.details ?? {},
	};
}
