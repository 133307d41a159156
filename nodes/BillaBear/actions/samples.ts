// What each operation answers when it is given a sample's id or email.
import type { Sample, SampleRequest, Samples } from '../../common/action/operation';
import { recordOf, withDetails } from '../../common/action/record';
import { sampleOverview, sampleRevenue } from '../../common/action/sampleFigures';
import { samplePdf } from '../../common/action/samplePdf';
import { Fields } from '../../common/data/fields';
import type { JsonObject } from '../../common/data/json';
import { sampleId } from '../../common/data/sample';
import { ISO_PLACES } from '../../common/item/currencies';
import { fromMinor } from '../../common/item/money';
import type { Amount, AmountKind, Facts, Status } from '../../common/item/types';
import * as records from '../api/samples';
import { STATUSES } from '../api/subscriptions';
import { showCustomer, showInvoice, showPayment, showPlan, showSubscription } from './shared/show';
import { seatsOf } from './shared/terms';

const PRICE = Number(records.payment.amount);
const MONTH_MS = 30 * 86_400_000;

const euros = (kind: AmountKind, minor: number): Amount => fromMinor(kind, String(minor), 'EUR');

const owner = ({ email }: SampleRequest): JsonObject => ({
	...records.customer,
	...(email && { email }),
});

const customer = (request: SampleRequest, changes: JsonObject = {}): Sample =>
	showCustomer(new Fields({ ...owner(request), ...changes }));

/** The sample customer with the name that the user has typed into Create or Update. */
function edited(request: SampleRequest, collection: string): Sample {
	const path = `${collection}.name`;
	return customer(request, request.input.gives(path) ? { name: request.input.text(path) } : {});
}

function subscription(request: SampleRequest, changes: JsonObject = {}): Sample {
	// A period that lies in the past would turn a scheduled end into a cancellation.
	const valid_until = new Date(Date.now() + MONTH_MS).toISOString();
	const record = new Fields({ ...records.subscription, valid_until, ...changes });
	return showSubscription(record, new Fields(owner(request)));
}

/** With the keys of `details` that every write to a subscription has. */
function billed(sample: Sample, chargedNow = 0, recurring = sample.parts.amount.decimal): Sample {
	const details = { chargedNow: euros('payment', chargedNow).decimal, recurringAmount: recurring };
	return withDetails(sample, details);
}

const ownStatus = (status: Status | null): string =>
	[...STATUSES.keys()].find((own) => STATUSES.get(own) === status) ?? 'active';

const payment = (request: SampleRequest, changes: JsonObject = {}): Sample =>
	showPayment(new Fields({ ...records.payment, customer: owner(request), ...changes }));

const invoice = (request: SampleRequest, changes: JsonObject = {}): Sample =>
	showInvoice(new Fields({ ...records.invoice, customer: owner(request), ...changes }));

function start(request: SampleRequest): Sample {
	const seats = seatsOf(request.input);
	const started = billed(subscription(request, { seat_number: seats }), PRICE * seats);
	return {
		...withDetails(started, { invoiceId: sampleId('invoice'), payLink: null }),
		moves: euros('payment', PRICE * seats),
	};
}

function cancel(request: SampleRequest): Sample {
	const status =
		request.input.choice('when', ['periodEnd', 'now', 'date']) === 'now'
			? 'cancelled'
			: 'pending_cancel';
	return billed(subscription(request, { status }), 0, euros('price', 0).decimal);
}

function refund(request: SampleRequest): Sample {
	const { input } = request;
	const moves = input.flag('refundAll')
		? euros('refund', PRICE)
		: input.amount('amount', { kind: 'refund', currency: 'EUR', table: ISO_PLACES });
	const left = Math.max(PRICE - Number(moves.minor), 0);
	const after = payment(request, { status: left > 0 ? 'partially_refunded' : 'fully_refunded' });
	const details = { refunded: moves.decimal, refundable: euros('refund', left).decimal };
	return { ...withDetails(after, details), moves };
}

function download(request: SampleRequest): Sample {
	const file = {
		field: request.input.text('binaryPropertyName'),
		name: `${sampleId('invoice')}.pdf`,
		bytes: samplePdf('This is a sample invoice.'),
		mimeType: 'application/pdf',
	};
	return { ...withDetails(invoice(request), { fileName: file.name }), file };
}

function checkout(request: SampleRequest): Sample {
	const seats = seatsOf(request.input);
	const { parts } = subscription(request, { seat_number: seats });
	const { planId, planName, interval, intervalCount } = parts.subscription;
	const id = sampleId('checkout');
	const payLink = `https://billing.example.com/portal/checkout/${id}`;
	const facts: Facts = {
		amount: parts.amount,
		subscription: { planId, planName, interval, intervalCount },
		details: {
			checkoutId: id,
			payLink,
			priceId: sampleId('price'),
			seats,
			firstPayment: euros('payment', PRICE).decimal,
		},
	};
	const summary = (): string => `A checkout link to ${planName}`;
	return recordOf({ read: () => facts, summary }, new Fields({ id, pay_link: payLink }));
}

export const samples: Samples = {
	customer,
	'customer.getOverview': (request) =>
		sampleOverview(customer(request), subscription(request), payment(request)),
	'customer.create': (request) => edited(request, 'additionalFields'),
	'customer.update': (request) => edited(request, 'updateFields'),
	'customer.disable': (request) => customer(request, { status: 'disabled' }),
	subscription: (request) => subscription(request, { status: ownStatus(request.status) }),
	'subscription.start': start,
	'subscription.startTrial': (request) =>
		subscription(request, { status: 'trial_active', seat_number: seatsOf(request.input) }),
	'subscription.convertTrial': (request) => billed(subscription(request)),
	'subscription.changePlan': (request) =>
		withDetails(billed(subscription(request)), { invoiceId: null, payLink: null }),
	'subscription.setSeats': (request) =>
		billed(subscription(request, { seat_number: request.input.count('seats') })),
	'subscription.cancel': cancel,
	payment,
	'payment.refund': refund,
	invoice,
	'invoice.download': download,
	'invoice.charge': (request) => ({
		...invoice(request, { paid: true, paid_at: records.payment.created_at ?? null }),
		moves: euros('payment', PRICE),
	}),
	plan: () => showPlan(new Fields(records.plan)),
	usage: (request) =>
		withDetails(subscription(request), {
			metric: request.input.text('metric'),
			value: request.input.number('value'),
			eventId: sampleId('usage'),
		}),
	checkout,
	revenue: (request) => sampleRevenue(subscription(request)),
};
