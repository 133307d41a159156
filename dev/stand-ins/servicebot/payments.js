const LAST_ATTEMPT = 4;

const customerOf = (invoice) => invoice.own.subscription.own.customer;

/** What Stripe's events do to the invoices. None of this sends a webhook. */
function createPayments(bot) {
	const { records, seconds, stripe, stripeId } = bot;
	const { invoices, transactions, users } = records;

	/** Only the latest attempt is kept. */
	function attempt(invoice, failure) {
		if (invoice.own.transaction) transactions.remove(invoice.own.transaction);
		Object.assign(invoice, { charge: stripeId('ch'), ending_balance: 0 });
		invoice.attempt_count++;
		invoice.own.transaction = transactions.add({
			charge_id: invoice.charge,
			amount: invoice.amount_due,
			refunds: [],
			failure,
		});
	}

	/** Records a payment that Stripe has taken already. */
	function storePaid(invoice) {
		if (invoice.amount_due > 0) attempt(invoice);
		return Object.assign(invoice, { paid: true, closed: true });
	}

	function markPaid(invoice) {
		if (invoice.amount_due > 0) stripe.move(customerOf(invoice), invoice.amount_due);
		return storePaid(invoice);
	}

	/** An invoice that was paid before Servicebot stored it, as a first one is. */
	const addPayment = (fields) => markPaid(bot.addInvoice(fields));

	const pay = (invoice) => markPaid(invoices.rewrite(invoice));

	/**
	 * Flags the customer, a suspended one too. After the last attempt 0.11 cancels the subscription,
	 * and the invoice vanishes. `next_attempt` stays null, as Stripe's field has another name.
	 */
	function failPayment(invoice, options = {}) {
		const { code = 'card_declined', message = 'Your card was declined.' } = options;
		const { subscription } = invoice.own;
		attempt(invoices.rewrite(invoice), { code, message });
		const isLast = options.last ?? invoice.attempt_count >= LAST_ATTEMPT;
		users.update(subscription.own.customer, { status: 'flagged' });
		if (isLast && bot.hasTiers) {
			bot.cancel(subscription);
			invoices.remove(invoice);
		}
		return invoice;
	}

	/** Stored unpaid, and then rewritten as paid or as failed, by the customer's card. */
	function renew(subscription, fields) {
		const invoice = bot.addInvoice({ subscription, ...fields });
		return subscription.own.customer.own.card === 'works' ? pay(invoice) : failPayment(invoice);
	}

	const refundable = ({ own: { transaction } }) =>
		transaction.refunds.reduce((left, { amount }) => left - amount, transaction.amount);

	/** No amount, or 0, refunds all that is left. The invoice's own `updated_at` stays. */
	function refund(invoice, { amount, reason = null, status = 'succeeded' } = {}) {
		const { transaction } = invoice.own;
		const entry = {
			id: stripeId('re'),
			amount: amount || refundable(invoice),
			charge: invoice.charge,
			object: 'refund',
			reason,
			status,
			created: seconds(),
			currency: invoice.currency,
		};
		transactions.update(transaction, { refunds: [entry, ...transaction.refunds] });
		if (!['failed', 'canceled'].includes(status)) stripe.move(customerOf(invoice), -entry.amount);
		return entry;
	}

	/**
	 * Stops a rewrite half way: the invoice is `absent`, or back but `bare` of its transaction and
	 * lines. The returned function finishes it.
	 */
	function halfWrite(invoice, stage = 'bare') {
		if (stage === 'absent') invoices.remove(invoice);
		else invoices.rewrite(invoice).own.isBare = true;
		return () => {
			invoice.own.isBare = false;
			if (stage === 'absent') invoices.rewrite(invoice);
		};
	}

	/** A late event from Stripe turns a paid invoice unpaid. The returned function undoes that. */
	function lateEvent(invoice) {
		const { paid, closed, charge, attempt_count } = invoice;
		const unpaid = { paid: false, closed: false, charge: null, attempt_count: 0 };
		Object.assign(invoices.rewrite(invoice), unpaid);
		return () => Object.assign(invoices.rewrite(invoice), { paid, closed, charge, attempt_count });
	}

	const rewrite = (invoice) => invoices.rewrite(invoice);
	const payments = { addPayment, storePaid, pay, failPayment, renew, refund, refundable };
	return { ...payments, rewrite, halfWrite, lateEvent };
}

module.exports = { createPayments };
