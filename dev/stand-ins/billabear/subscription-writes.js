const { SERVER_ERROR } = require('../server');
const { isActive } = require('./business');
const { find, known, oneOf, positive, required, validBody } = require('./checks');

function subscriptionRoutes(bear) {
	const { records, shapes } = bear;
	const { customers, plans, prices, subscriptions, payments } = records;
	const planNamed = (name) =>
		plans.get(name) ?? plans.all().find((plan) => plan.code_name === name);
	const planRules = [required, (name) => !planNamed(name) && 'This plan does not exist.'];
	const created = (subscription) => ({ status: 201, body: shapes.subscription(subscription) });

	function start(request, id) {
		const customer = find(customers, id);
		const rules = { subscription_plan: planRules, price: [known(prices)], seat_number: [positive] };
		const sent = validBody(request, rules);
		const plan = planNamed(sent.subscription_plan);
		if (sent.card_token) customer.card = 'works';
		if (customer.card === null)
			return { status: 406, body: { error: 'No default payment method' } };
		const price =
			prices.get(sent.price) ??
			plan.prices.find(
				(each) => each.currency === sent.currency && each.schedule === sent.schedule,
			);
		if (!price) return SERVER_ERROR;
		// Stripe cannot add a line to a subscription that it has stopped.
		const parent = customer.owns.subscriptions.find(isActive)?.inStripe;
		if (bear.stripeBilling && customer.billing_type === 'card' && parent?.isLive === false) {
			return { status: 500, body: [] };
		}
		const charges = customer.billing_type === 'card' && (!plan.has_trial || sent.deny_trial);
		if (charges && customer.card !== 'works')
			return { status: 402, body: { reason: customer.card } };
		const fields = { seat_number: sent.seat_number ?? 1, metadata: sent.metadata ?? [] };
		return created(
			bear.subscribe({ customer, plan, price, denyTrial: sent.deny_trial, ...fields }),
		);
	}

	function trial(request, id) {
		const customer = find(customers, id);
		const standalone = (name) =>
			planNamed(name)?.standalone === false && 'This plan has no standalone trial.';
		const sent = validBody(request, {
			subscription_plan: [...planRules, standalone],
			trial_length_days: [positive],
			seat_number: [positive],
		});
		const plan = planNamed(sent.subscription_plan);
		if (
			bear.isMain &&
			customer.owns.subscriptions.some((old) => old.plan === plan && old.wasTrial)
		) {
			const error = 'Customer has already used a trial for this subscription plan';
			return { status: 400, body: { error } };
		}
		const days = sent.trial_length_days ?? plan.trial_length_days;
		return created(bear.startTrial({ customer, plan, days, seat_number: sent.seat_number ?? 1 }));
	}

	function extend(request, id) {
		const subscription = find(subscriptions, id);
		const { price } = validBody(request, { price: [required, known(prices)] });
		bear.convertTrial(subscription, prices.get(price));
		return { body: shapes.subscription(subscription) };
	}

	/** A subscription with `cancelFails` stays as it is, and the answer is 202 all the same. */
	function cancel(request, id) {
		const subscription = find(subscriptions, id);
		const rules = {
			when: [oneOf('end-of-run', 'instantly', 'specific-date')],
			refund_type: [oneOf('none', 'prorate', 'full')],
		};
		const { when, date, refund_type: refundType } = validBody(request, rules, { success: false });
		if (!subscription.cancelFails && (when !== 'specific-date' || date)) {
			bear.cancel(subscription, { when, date });
			if (refundType === 'full') refundLatest(subscription.customer);
		}
		return { status: 202, body: {} };
	}

	function refundLatest(customer) {
		const own = payments.all().filter((payment) => payment.customer === customer);
		const [latest] = own.sort((a, b) => new Date(b.created_at) - new Date(a.created_at));
		if (latest?.refunded === 0) bear.refund(latest);
	}

	const change = (rules, later, body) => (request, id) => {
		const subscription = find(subscriptions, id);
		const sent = validBody(request, {
			...rules,
			price: [required, known(prices)],
			when: [required, oneOf('instantly', later)],
		});
		if (!subscription.price) return SERVER_ERROR;
		const [plan, price] = [plans.get(sent.plan), prices.get(sent.price)];
		bear.changePlan(subscription, { plan, price, instantly: sent.when === 'instantly' });
		return { status: 202, body };
	};

	/** The seats are saved first. The call to Stripe then fails on own billing, or with `stripeFails`. */
	const seats = (sign) => (request, id) => {
		const subscription = find(subscriptions, id);
		const leavesOne = (count) => subscription.seat_number + sign * count < 1 && 'Too many seats';
		const sent = validBody(request, { seats: [required, positive, leavesOne] });
		subscription.seat_number += sign * sent.seats;
		if (!subscription.inStripe?.isLive || subscription.stripeFails) return SERVER_ERROR;
		bear.stripe.setQuantity(subscription);
		bear.announce('subscription_updated', subscription);
		return { body: { success: true } };
	};

	return {
		'POST /customer/:id/subscription/start': start,
		'POST /customer/:id/subscription/trial': trial,
		'POST /subscription/:id/extend': extend,
		'POST /subscription/:id/cancel': cancel,
		'POST /subscription/:id/plan': change({ plan: [required, known(plans)] }, 'next-cycle', []),
		'POST /subscription/:id/price': change({}, 'next_cycle', { success: true }),
		'POST /subscription/:id/seats/add': seats(1),
		'POST /subscription/:id/seats/remove': seats(-1),
	};
}

module.exports = { subscriptionRoutes };
