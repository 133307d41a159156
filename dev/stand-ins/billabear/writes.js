const { email, find, known, oneOf, positive, required, validBody } = require('./checks');
const { BLANK_CUSTOMER, NO_ADDRESS } = require('./records');
const { SERVER_ERROR } = require('../server');

const ACCEPTED = { status: 202, body: {} };
const CUSTOMER_RULES = {
	email: [required, email],
	billing_type: [oneOf('card', 'invoice')],
	type: [oneOf('individual', 'business')],
	invoice_format: [oneOf('pdf', 'zugferd_v1')],
	address: [
		(address) =>
			!/^[A-Z]{2}$/.test(address?.country || 'PT') && 'This value is not a valid country.',
	],
};

/** Every field that the request leaves out is reset, but for `external_reference`. */
function customerFields(request) {
	const sent = validBody(request, CUSTOMER_RULES);
	const fields = Object.entries(BLANK_CUSTOMER).map(([key, blank]) => [key, sent[key] ?? blank]);
	return {
		...Object.fromEntries(fields),
		email: sent.email,
		address: { ...NO_ADDRESS, ...sent.address, country: sent.address?.country ?? '' },
		...(sent.external_reference && { external_reference: sent.external_reference }),
	};
}

/** The writes to customers, payments, invoices, usage and checkouts. */
function writeRoutes(bear) {
	const { records, shapes, announce } = bear;
	const { customers, payments, invoices, metrics, subscriptions } = records;

	function createCustomer(request) {
		const customer = bear.addCustomer({ ...customerFields(request), status: 'new', card: null });
		announce('customer_created', customer);
		announce('customer_created', customer);
		return { status: 201, body: shapes.customer(customer) };
	}

	function updateCustomer(request, id) {
		const customer = Object.assign(find(customers, id), customerFields(request));
		announce('customer_updated', customer);
		return { status: 202, body: shapes.customer(customer) };
	}

	function addCard(request, id) {
		validBody(request, { token: [required] });
		find(customers, id).card = 'works';
		return { status: 201, body: { id: bear.newId(), default: true } };
	}

	function refund(request, id) {
		const payment = find(payments, id);
		const sent = validBody(request, { amount: [required, positive] }, { success: false });
		if (!payment.customer || (sent.currency ?? payment.currency) !== payment.currency) {
			return SERVER_ERROR;
		}
		if (sent.amount > payment.amount - payment.refunded) {
			const message = 'The refund amount is greater than the refundable amount for payment';
			return { status: 406, body: { message } };
		}
		bear.refund(payment, { amount: sent.amount, comment: sent.reason ?? null });
		return ACCEPTED;
	}

	function charge(_, id) {
		const invoice = find(invoices, id);
		const { declined = null } = bear.chargeInvoice(invoice);
		return { status: declined ? 402 : 200, body: { paid: invoice.paid, failure_reason: declined } };
	}

	function recordUsage(request) {
		const sent = validBody(request, {
			event_id: [required],
			subscription: [required, known(subscriptions)],
			code: [
				required,
				(code) =>
					!metrics.all().some((each) => each.code === code) && 'This metric does not exist.',
			],
			value: [required, (value) => typeof value !== 'number' && 'This value should be a number.'],
		});
		bear.usage.push({ ...sent, created_at: bear.now() });
		return { status: 201 };
	}

	const setDisabled = (isDisabled) => (_, id) => {
		bear.setDisabled(find(customers, id), isDisabled);
		return ACCEPTED;
	};

	return {
		'POST /customer': createCustomer,
		'PUT /customer/:id': updateCustomer,
		'POST /customer/:id/disable': setDisabled(true),
		'POST /customer/:id/enable': setDisabled(false),
		'POST /customer/:id/payment-methods/frontend-payment-token': addCard,
		'POST /payment/:id/refund': refund,
		'POST /invoice/:id/charge': charge,
		'POST /events': recordUsage,
		'POST /checkout': bear.createCheckout,
	};
}

module.exports = { writeRoutes };
