const { SILENCE } = require('../server');
const { find } = require('./reads');
const { Thrown, catching, stripeError } = require('./stripe-error');
const { refused } = require('./writes');

/** Stripe takes the first payment as it makes the subscription, and makes none if that fails. */
function checkCard({ payment_plan: plan, own: { customer } }) {
	if (plan.trial_period_days || plan.amount === 0 || customer.own.card === 'works') return;
	throw new Thrown(
		customer.own.card
			? stripeError('Your card was declined.', 'card_error')
			: stripeError('This customer has no attached payment source'),
	);
}

function checkStart({ payment_plan: plan, subscription_id: id, own: { customer } }) {
	if (!plan) throw new Thrown({});
	if (id) throw new Thrown('Instance is already subscribed');
	if (customer.status === 'suspended') throw new Thrown('User is suspended, unable to subscribe');
}

function subscriptionRoutes(bot) {
	const { records, shapes, stripe, hasTiers } = bot;
	const { subscriptions, charges } = records;
	const wrapped = (subscription) => ({ body: { data: shapes.bareSubscription(subscription) } });

	/** The route catches nothing, so every failure hangs. It does not ask for `requested`. */
	function approve(_, id) {
		const subscription = find(subscriptions, id);
		function start() {
			checkStart(subscription);
			bot.approve(subscription, checkCard);
			return wrapped(subscription);
		}
		return catching(start, () => SILENCE);
	}

	/** A failure is a 200. 0.11 first asks Stripe for the subscription, even where there is none. */
	function cancel(_, id) {
		const subscription = find(subscriptions, id);
		function end() {
			if (!hasTiers) {
				bot.cancel(subscription);
				return { body: { data: shapes.subscription(subscription) } };
			}
			if (!subscription.subscription_id) return { body: {} };
			bot.scheduleCancellation(subscription);
			return { body: shapes.bareSubscription(subscription) };
		}
		return catching(end, (error) => ({ body: error }));
	}

	/** It sets the columns, and tells neither Stripe nor any webhook. */
	function update({ json }, id) {
		const subscription = find(subscriptions, id);
		const changes = Object.entries(json ?? {}).filter(([key]) => key in subscription);
		subscriptions.update(subscription, Object.fromEntries(changes));
		return { body: { ...shapes.bareSubscription(subscription), references: {} } };
	}

	/** 0.11 passes on only the message of an error, so an outage of Stripe looks like a refusal. */
	function reactivate(_, id) {
		const subscription = find(subscriptions, id);
		if (!['cancelled', 'cancellation_pending'].includes(subscription.status)) {
			return refused('Instance is not cancelled, cannot be reactivated');
		}
		function restart() {
			if (subscription.status === 'cancellation_pending') {
				bot.withdrawCancellation(subscription);
			} else {
				checkStart(subscription);
				bot.reactivate(subscription, checkCard);
			}
			return wrapped(subscription);
		}
		return catching(restart, (error) =>
			hasTiers ? refused(error.message ?? error) : { status: 500, body: { error } },
		);
	}

	/** Nothing is billed until the charge is approved. The reply repeats the amount as it was sent. */
	function addCharge({ json }, id) {
		const subscription = find(subscriptions, id);
		if (!subscription.payment_plan) return { status: 500, body: { error: {} } };
		if (typeof json?.amount !== 'number' || json.description?.length > 255) return {};
		const charge = bot.addCharge(subscription, { description: null, ...json });
		const { user_id, service_instance_id, subscription_id, currency } = charge;
		const defaults = { user_id, service_instance_id, subscription_id, currency };
		return { body: { data: { ...defaults, ...json, id: charge.id } } };
	}

	function approveCharge(_, id) {
		const charge = find(charges, id);
		if (!Number.isInteger(charge.amount)) {
			return { body: { error: stripeError(`Invalid integer: ${charge.amount}`) } };
		}
		return catching(
			() => ({ body: bot.billCharge(charge) }),
			(error) => ({ body: { error } }),
		);
	}

	/** Stripe hears of it only if the row names Stripe's item. */
	function cancelCharge(_, id) {
		const charge = find(charges, id);
		const { own } = subscriptions.get(charge.service_instance_id);
		own.charges = own.charges.filter((other) => other !== charge);
		charges.remove(charge);
		const index = stripe.items.findIndex((item) => item.id === charge.item_id);
		if (index !== -1) stripe.items.splice(index, 1);
		const steps = ['Stripe removal bypassed.', 'Charge has been removed from database.'];
		return { body: ['Charge is removable', ...steps] };
	}

	return {
		'PUT /service-instances/:id': update,
		'POST /service-instances/:id/approve': approve,
		'POST /service-instances/:id/cancel': cancel,
		'POST /service-instances/:id/reactivate': reactivate,
		'POST /service-instances/:id/add-charge': addCharge,
		'POST /charge/:id/approve': approveCharge,
		'POST /charge/:id/cancel': cancelCharge,
	};
}

module.exports = { subscriptionRoutes };
