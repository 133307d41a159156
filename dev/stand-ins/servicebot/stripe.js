const { Thrown, stripeError } = require('./stripe-error');

const OUTAGE = stripeError('An unknown error occurred', 'api_error');

/**
 * Stripe's side: what really is billed, whatever Servicebot's rows say. Tests assert on this.
 * Customers are the rows of Servicebot's users, and amounts are in minor units.
 */
function createStripe({ seconds, stripeId }) {
	const subscriptions = new Map();
	/** One-off amounts. Those whose `invoice` is null wait for the customer's next invoice. */
	const items = [];
	/** Each movement on a card. A refund is negative. */
	const movements = [];
	const deletedPlans = new Set();
	const faults = [];

	/**
	 * Lets the next call of this name fail, such as 'subscriptions.create', `before` or `after`
	 * Stripe has acted on it. The first `skip` calls succeed.
	 */
	function fail(name, { error = OUTAGE, when = 'before', skip = 0 } = {}) {
		faults.push({ name, error, when, skip });
	}

	/** One of Servicebot's requests to Stripe. */
	function call(name, act = () => {}) {
		const index = faults.findIndex((fault) => fault.name === name && fault.skip-- <= 0);
		if (index === -1) return act();
		const [{ error, when }] = faults.splice(index, 1);
		if (when === 'after') act();
		throw new Thrown(error);
	}

	/** `row` is Servicebot's subscription. Stripe's outlives it, and may never get into it. */
	function subscribe(row, { id = stripeId('sub'), quantity = 1 } = {}) {
		const { customer } = row.own;
		const subscription = { id, row, customer, plan: row.payment_plan, quantity, isLive: true };
		subscriptions.set(id, subscription);
		return subscription;
	}

	function change(id, changes) {
		if (subscriptions.has(id)) Object.assign(subscriptions.get(id), changes);
	}

	function addItem(customer, { amount, currency, description }, subscription) {
		const item = {
			id: stripeId('ii'),
			object: 'invoiceitem',
			amount,
			currency,
			customer: customer.customer_id,
			date: seconds(),
			description,
			invoice: null,
			livemode: false,
			proration: false,
			subscription,
		};
		items.push(item);
		return item;
	}

	const live = () => [...subscriptions.values()].filter(({ isLive }) => isLive);

	return {
		items,
		deletedPlans,
		fail,
		call,
		subscribe,
		change,
		addItem,
		live,
		move: (customer, amount) => void movements.push({ customer, amount }),
		/** What was taken from the customer's card, in order. Refunds are negative. */
		cardOf: (customer) =>
			movements.filter((each) => each.customer === customer).map(({ amount }) => amount),
	};
}

module.exports = { createStripe };
