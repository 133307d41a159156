import { Fields } from '../../common/data/fields';
import type { Customer, Facts } from '../../common/item/types';
import type { Reading } from '../../common/output/source';
import { priceOf } from '../api/price';
import { ofRequest, ofUpdate, valuesByName } from '../api/properties';
import { readInstance, readTemplate, readUser } from '../api/records';
import { events, type Subject } from './events';

const ownerOf = (data: Fields): Fields => data.at(data.has('seat') ? 'seat' : 'instance');

/** The record of the customer, which some events lack. */
export const userOf = (data: Fields): Fields => ownerOf(data).at('references').first('users');

export const userIdOf = (data: Fields): string | null =>
	ownerOf(data).id('user_id') ?? data.at('request').id('client_id');

const lookedUpUser = (found: Fields): Facts =>
	found.has('user') ? readUser(found.at('user')) : {};

function customerOf(data: Fields, found: Fields): Partial<Customer> {
	const user = readUser(userOf(data)).customer;
	const record = lookedUpUser(found).customer;
	const request = data.at('request');
	return {
		id: userIdOf(data),
		email: user?.email ?? request.text('email') ?? record?.email,
		name: user?.name ?? request.text('userName') ?? record?.name,
	};
}

/** `request.amount` is whatever the customer's browser sent, so it is not used. */
function checkout(data: Fields): Facts {
	const template = data.expect('template').at('template');
	const paymentStructureId = data.at('request').id('payment_structure_template_id');
	const facts = readTemplate(template, paymentStructureId === null ? template : new Fields(null));
	data.warn(
		facts.amount?.kind
			? 'The amount is the base price. Chosen properties can change it.'
			: 'This event does not hold the price or the trial of the chosen plan. Subscription Started has them.',
	);
	const properties = valuesByName(ofRequest(data));
	return { ...facts, details: { ...facts.details, properties, paymentStructureId } };
}

function instance(data: Fields, { name, found, receivedAt }: Reading): Facts {
	const record = data.expect('instance').at('instance');
	const { subscription = {}, amount, details = {} } = readInstance(record, receivedAt);
	details.stripeCustomerId ??= lookedUpUser(found).details?.stripeCustomerId ?? null;
	subscription.status = events.get(name)?.status ?? subscription.status;
	subscription.cancelsAt = data.time('end_date');
	subscription.periodEndsAt = subscription.cancelsAt;
	// After a reactivation the body still has the dates from before the cancellation.
	if (name === 'post_reactivate') {
		subscription.trialEndsAt = null;
		details.subscribedAt = null;
	}
	return { subscription, amount, details, days: { cancelsAt: data.day('end_date') } };
}

function propertyChange(data: Fields, reading: Reading): Facts {
	const facts = instance(data, reading);
	return { ...facts, details: { ...facts.details, newProperties: valuesByName(ofUpdate(data)) } };
}

function planChange(data: Fields, reading: Reading): Facts {
	const facts = instance(data, reading);
	const target = data.at('payment_structure_template');
	const { amount, interval, intervalCount } = priceOf(target, target.text('type'));
	const newPlan = {
		paymentStructureId: target.id('id'),
		price: amount.value,
		decimal: amount.decimal,
		currency: amount.currency,
		interval,
		intervalCount,
	};
	return { ...facts, details: { ...facts.details, newPlan } };
}

function seat(data: Fields): Facts {
	const sent = data.expect('seat').at('seat');
	return {
		subscription: { id: sent.id('service_instance_id') },
		details: { seatId: sent.id('id'), seatType: sent.text('type') },
	};
}

const READERS: Record<Subject, (data: Fields, reading: Reading) => Facts> = {
	checkout,
	instance,
	propertyChange,
	planChange,
	seat,
	test: () => ({}),
};

export function normalize(reading: Reading): Facts {
	const about = events.get(reading.name)?.about;
	const data = reading.body.at('event_data');
	const customer = customerOf(data, reading.found);
	const facts = about ? READERS[about](data, reading) : {};
	facts.customer = customer;
	return facts;
}
