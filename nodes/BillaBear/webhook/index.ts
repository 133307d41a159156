import type { Fields } from '../../common/data/fields';
import { editAt } from '../../common/data/rewrite';
import { maskAt } from '../../common/item/mask';
import { redactedInText } from '../../common/item/redact';
import type { Envelope, Identity, WebhookSource } from '../../common/webhook/source';
import { newCustomerKey, paymentKey } from '../api/ids';
import { provider } from '../provider';
import { events } from './events';
import { lookUp } from './lookUp';
import { normalize } from './normalize';
import { sample, sampleFound } from './samples';

function open(body: Fields): Envelope | null {
	const event = body.word('type');
	if (event === null) return null;
	// BillaBear sends the event for a state's tax threshold under the name of the one for a country.
	const isState = event === 'tax_country_threshold_reached' && body.at('state').exists;
	return { event, name: isState ? 'tax_state_threshold_reached' : event };
}

/** Other events have no identity: two real changes often give the very same body. */
function identify(name: string, body: Fields): Identity | null {
	const payment = name === 'payment_received' && body.id('id');
	if (payment) return { key: paymentKey(payment), repeat: 'drop' };
	const customer = name === 'customer_created' && body.at('customer').id('id');
	return customer ? { key: newCustomerKey(customer), repeat: 'drop' } : null;
}

/** An integration's failure quotes BillaBear's request to the other service, with its personal data. */
const QUOTED = [
	'details.message',
	'raw.exception.message',
	'raw.exception.request.body',
	'raw.exception.response.body',
];

export const source: WebhookSource = {
	...provider,
	events,
	headline: 'payment_received',
	lacksCurrency: true,
	sample,
	sampleFound,
	open,
	identify,
	normalize,
	redact: (body) => editAt(body, 'exception', redactedInText),
	mask: (item) => maskAt(item, QUOTED),
	lookUp,
};
