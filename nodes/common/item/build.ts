import type { Form } from '../json';
import type { Delivery, Provider } from '../provider';
import { Fields } from './fields';
import { maskItem } from './mask';
import { currencyWarning, noAmount } from './money';
import { inert, part } from './summary';
import type { Item } from './types';

export function buildItem(provider: Provider, delivery: Delivery, options: Form): Item {
	const { name, receivedAt } = delivery;
	const row = provider.events.get(name);
	const warnings = [...delivery.warnings];
	const body = new Fields(delivery.body, warnings);
	const found = new Fields(delivery.found, warnings, 'lookUp.');
	const facts = provider.normalize({ name, body, found, options, receivedAt });
	const { customer = {}, subscription = {}, amount = noAmount() } = facts;

	const aboutCurrency = currencyWarning(amount, provider.lacksCurrency ? options : null);
	if (aboutCurrency !== null) body.warn(aboutCurrency);
	if (!row) body.warn('The pack does not know this event. Its whole body is in raw.');

	const item: Item = {
		id: delivery.id,
		provider: provider.id,
		type: facts.type ?? row?.type ?? 'unknown',
		event: delivery.event,
		occurredAt: facts.occurredAt ?? null,
		receivedAt,
		testMode: delivery.sample || delivery.testMode,
		summary: '',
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
		warnings,
		raw: delivery.body,
	};
	return finish(item, provider, name, options);
}

/** The summary comes last, so that it follows the look-up and the masking. */
function finish(built: Item, provider: Provider, name: string, options: Form): Item {
	let item = built;
	if (options.maskPersonalData === true) {
		// The delivery stays whole: n8n hands the same one to a retry.
		item = structuredClone(built);
		maskItem(item, provider);
	}
	const summary = provider.events.get(name)?.summary(item);
	item.summary = inert(summary ?? `Unknown ${provider.label} event${part(' "', name, '"')}`);
	return item;
}
