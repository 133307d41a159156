// @ts-check
// A customer of the pretend business, and what the page's buttons do to them in a stand-in.

/**
 * @typedef {'pay' | 'decline' | 'refund' | 'cancel'} Action
 * @typedef {'Paying' | 'Card declined' | 'Cancelled'} Standing
 * @typedef {{ name: string, email: string }} Person
 *
 * @typedef {object} Billing A customer's subscription in one of the products
 * @property {string} product
 * @property {string} plan
 * @property {() => Standing} standing
 * @property {() => string | undefined} refundable The amount that a refund would give back
 * @property {() => void} pay Pays what is owed, or else the next month
 * @property {() => void} decline
 * @property {() => void} cancel
 *
 * @typedef {Person & Billing} Customer
 * @typedef {Record<string, any>} StandIn The stand-ins of the products have no types
 */

/**
 * BillaBear records no decline. A poll reports one when a renewal's invoice has stayed unpaid this
 * long, so the demo dates its renewals back and spares the visitor that wait.
 */
const DECLINE_SHOWS_AFTER_MS = 2 * 60_000;
const DAY_MS = 86_400_000;

/** @param {number} cents */
const decimal = (cents) => (cents / 100).toFixed(2);

/**
 * @param {StandIn} bear
 * @param {Person} person
 * @param {{ name: string }} plan
 * @returns {Customer}
 */
function subscribeInBillaBear(bear, person, plan) {
	const customer = bear.addCustomer(person);
	// A subscription must be older than its renewals.
	const start = new Date(Date.now() - DAY_MS);
	const subscription = bear.subscribe({ customer, plan, created_at: start, updated_at: start });
	const unpaidInvoices = () =>
		customer.owns.invoices.filter((/** @type {{ paid: boolean }} */ { paid }) => !paid);

	/** @param {'works' | 'lack_of_funds'} card */
	function renew(card) {
		customer.card = card;
		const { invoice } = bear.renew(subscription);
		subscription.updated_at = invoice.created_at = new Date(Date.now() - DECLINE_SHOWS_AFTER_MS);
	}

	return {
		...person,
		product: 'BillaBear',
		plan: `${plan.name}, ${decimal(subscription.price.amount)} EUR a month`,
		standing() {
			if (subscription.status === 'cancelled') return 'Cancelled';
			return unpaidInvoices().length > 0 ? 'Card declined' : 'Paying';
		},
		refundable() {
			/** @type {Array<{ customer: unknown, amount: number, refunded: number }>} */
			const payments = bear.records.payments.all();
			const newest = payments.findLast(
				(payment) => payment.customer === customer && payment.refunded < payment.amount,
			);
			return newest && decimal(newest.amount - newest.refunded);
		},
		pay() {
			const owed = unpaidInvoices();
			if (owed.length === 0) return renew('works');
			customer.card = 'works';
			for (const invoice of owed) bear.chargeInvoice(invoice);
		},
		decline: () => renew('lack_of_funds'),
		cancel: () => bear.cancel(subscription, { when: 'instantly' }),
	};
}

/**
 * @param {StandIn} bot
 * @param {Person} person
 * @param {{ name: string, amount: number }} plan
 * @returns {Customer}
 */
function subscribeInServicebot(bot, person, plan) {
	const subscription = bot.addSubscription({ customer: bot.addCustomer(person), plan });
	// The stand-in's records are in Stripe's test mode, which the workflows keep out of the CRM.
	subscription.payment_plan.livemode = true;
	const newInvoice = () => bot.addInvoice({ subscription, livemode: true });
	bot.pay(newInvoice());
	/** @type {object | undefined} */
	let unpaidInvoice;

	return {
		...person,
		product: 'Servicebot',
		plan: `${plan.name}, ${decimal(plan.amount)} USD a month`,
		standing() {
			if (subscription.status === 'cancelled') return 'Cancelled';
			return unpaidInvoice ? 'Card declined' : 'Paying';
		},
		// The refund workflow is for BillaBear.
		refundable: () => undefined,
		pay() {
			bot.pay(unpaidInvoice ?? newInvoice());
			unpaidInvoice = undefined;
		},
		decline() {
			unpaidInvoice = bot.failPayment(unpaidInvoice ?? newInvoice());
		},
		cancel: () => bot.cancel(subscription),
	};
}

/**
 * @param {Customer} customer
 * @returns {Action[]} What is possible for the customer now
 */
function actionsFor(customer) {
	/** @type {Action[]} */
	const refund = customer.refundable() ? ['refund'] : [];
	return customer.standing() === 'Cancelled' ? refund : ['pay', 'decline', ...refund, 'cancel'];
}

module.exports = { actionsFor, subscribeInBillaBear, subscribeInServicebot };
