import type { Write } from '../../../common/action/operation';
import type { Fields } from '../../../common/data/fields';
import { hasTiers } from '../../api/records';
import { subscriptionField } from '../shared/locators';
import { instanceRow } from '../shared/rows';
import { send, type WriteRequest } from '../shared/send';
import { showSubscription, theSubscription } from '../shared/show';
import { billedAfterEnd } from './charges';

/**
 * Says why Stripe will not renew it, or gives null if Stripe will. It will after a customer's mere
 * request to cancel, and after a status was set to `cancelled` by hand, which keeps Stripe's id.
 */
function whyEnded(instance: Fields): string | null {
	const status = instance.word('status');
	if (status === 'cancellation_pending') {
		return 'The subscription is already set to end with its paid period.';
	}
	const isOver = status === 'cancelled' && !instance.has('subscription_id');
	return isOver ? 'The subscription is cancelled already.' : null;
}

const hasEnded = (instance: Fields): boolean => whyEnded(instance) !== null;

/**
 * The cancel route of 0.11 fails on an order that Stripe does not have. Setting the status is safe
 * for such an order, since nothing bills it.
 */
function cancellationOf(id: string, instance: Fields): WriteRequest {
	const path = `/service-instances/${id}`;
	return hasTiers(instance) && !instance.has('subscription_id')
		? { path, method: 'PUT', body: { status: 'cancelled' } }
		: { path: `${path}/cancel` };
}

export const cancel: Write = {
	kind: 'write',
	name: 'cancel',
	label: 'Cancel',
	action: 'Cancel a subscription',
	description:
		'End a subscription: at once in Servicebot 0.9, and with the paid period in 0.11. Nothing is refunded.',
	effects:
		'Servicebot may mail the customer, and sends the cancellation webhooks, which can start this workflow again.',
	lookAt: "the customer's subscriptions in Stripe, and at the subscription's status",
	fields: [subscriptionField],
	async plan({ input, access }) {
		const id = await input.id(subscriptionField);
		const instance = await instanceRow(access, id);
		const record = showSubscription(instance);
		const holds = whyEnded(instance);
		if (holds) return { record, holds };
		const endsLater = hasTiers(instance) && instance.has('subscription_id');
		const when = endsLater ? 'at the end of its paid period' : 'with immediate effect';
		return {
			record,
			verb: ['cancel', 'Cancelled'],
			what: `${theSubscription(record.parts)} ${when}`,
			warnings: billedAfterEnd(instance),
			send: () => send(access, cancellationOf(id, instance)),
			async confirm() {
				// 0.11 can answer before it has done the work.
				const after = await instanceRow(access, id, hasEnded);
				return hasEnded(after) ? showSubscription(after) : null;
			},
		};
	},
};
