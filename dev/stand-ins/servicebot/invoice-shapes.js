const { times } = require('./shapes');

/** The float columns are `rounded`. The list of refunds is JSON, and so is exact. */
function transactionOf(invoice, rounded) {
	const { id, charge_id, amount, refunds, failure, ...row } = invoice.own.transaction;
	const refunded = refunds.reduce((sum, refund) => sum + refund.amount, 0);
	return {
		id,
		invoice_id: invoice.id,
		user_id: invoice.user_id,
		charge_id,
		invoice: invoice.invoice_id,
		amount: rounded(amount),
		refunded: refunded === amount,
		amount_refunded: rounded(refunded),
		refunds: {
			url: `/v1/charges/${charge_id}/refunds`,
			data: refunds,
			object: 'list',
			has_more: false,
			total_count: refunds.length,
		},
		captured: !failure,
		currency: invoice.currency,
		dispute: null,
		paid: !failure,
		description: null,
		failure_code: failure?.code ?? null,
		failure_message: failure?.message ?? null,
		statement_descriptor: 'Subscription',
		status: failure ? 'failed' : 'succeeded',
		livemode: invoice.livemode,
		...times(row),
	};
}

const lineOf = (invoice, rounded) => ({
	id: invoice.id,
	invoice_id: invoice.id,
	line_item_id: invoice.subscription,
	amount: rounded(invoice.total),
	currency: invoice.currency,
	description: null,
	proration: false,
	quantity: invoice.own.quantity,
	type: invoice.own.lineType,
	livemode: invoice.livemode,
	...times(invoice),
});

function referencesOf(invoice, rounded) {
	const { isBare, transaction } = invoice.own;
	return {
		user_invoice_lines: isBare ? [] : [lineOf(invoice, rounded)],
		transactions:
			isBare || !transaction || !invoice.charge ? [] : [transactionOf(invoice, rounded)],
	};
}

module.exports = { referencesOf, transactionOf };
