const { DAY } = require('./records');
const { Thrown } = require('./stripe-error');

/** What happens to subscriptions and users, with the webhooks that Servicebot sends, and no others. */
function createBusiness(bot) {
	const { records, shapes, seconds, stripe, deliver } = bot;
	const { subscriptions, charges, invoices, users } = records;

	/** Each call makes a new item in Stripe. The row says so only if the next call succeeds too. */
	function billCharge(charge) {
		const { subscription_id: id, own } = subscriptions.get(charge.service_instance_id);
		const item = stripe.call('invoiceItems.create', () => stripe.addItem(own.customer, charge, id));
		stripe.call('subscriptions.retrieve');
		const period = { period_start: seconds(), period_end: seconds() + 30 * DAY };
		charges.update(charge, { approved: true, item_id: item.id, ...period });
		return item;
	}

	/** Bills a split order's instalments up to this day: in USD, whatever the order's currency. */
	function billInstalments(order, day) {
		const made = order.own.charges.filter(({ description }) => description?.startsWith('SPLIT_'));
		const splits = order.type === 'split' ? (order.split_configuration?.splits ?? []) : [];
		splits.forEach(({ amount, charge_day: due }, index) => {
			if (index < made.length || due > day) return;
			const description = `SPLIT_${index + 1}`;
			billCharge(bot.addCharge(order, { amount: Number(amount), currency: 'usd', description }));
		});
	}

	/** Starts it in Stripe, and puts every charge that it ever had on the next invoice. */
	function approve(subscription, checkCard = () => {}) {
		const { trial_period_days: days, amount } = subscription.payment_plan;
		const total = days ? 0 : amount;
		checkCard(subscription);
		const { id } = stripe.call('subscriptions.create', () => {
			if (total > 0) stripe.move(subscription.own.customer, total);
			return stripe.subscribe(subscription);
		});
		subscriptions.update(subscription, {
			subscription_id: id,
			status: 'running',
			subscribed_at: seconds(),
			trial_end: days ? seconds() + days * DAY : null,
		});
		const invoice = bot.storePaid(bot.addInvoice({ subscription, total }));
		subscription.own.charges.forEach(billCharge);
		billInstalments(subscription, 0);
		return invoice;
	}

	/** A checkout. Its first invoice is the newest of `records.invoices`. */
	function subscribe(fields = {}) {
		const subscription = bot.addSubscription({ ...fields, status: 'requested' });
		const { customer, plan } = subscription.own;
		const template = shapes.bareTemplate(plan);
		const secrets = { password: 'example-customer-password', token_id: 'tok_Example' };
		const request = { ...template, email: customer.email, ...secrets };
		deliver('pre_provision', { request, template });
		approve(subscription);
		deliver('post_provision', { request, template, instance: shapes.subscription(subscription) });
		return subscription;
	}

	const startTrial = ({ days = 14, ...fields } = {}) =>
		subscribe({ ...fields, price: { ...fields.price, trial_period_days: days } });

	function cancelInStripe(subscription) {
		stripe.change(subscription.subscription_id, { isLive: false });
		return subscriptions.update(subscription, { status: 'cancelled', subscription_id: null });
	}

	function cancel(subscription) {
		const { subscription_id: id } = subscription;
		deliver('pre_decommission', { instance: shapes.bareSubscription(subscription) });
		if (id) stripe.call('subscriptions.del', () => stripe.change(id, { isLive: false }));
		cancelInStripe(subscription);
		deliver('post_decommission', { instance: shapes.subscription(subscription) });
	}

	const setEnd = ({ subscription_id: id }, endsWithPeriod) =>
		stripe.call('subscriptions.update', () => stripe.change(id, { endsWithPeriod }));

	function withdrawCancellation(subscription) {
		setEnd(subscription, false);
		subscriptions.update(subscription, { status: 'running' });
	}

	function scheduleCancellation(subscription) {
		setEnd(subscription, true);
		subscriptions.update(subscription, { status: 'cancellation_pending' });
		const end_date = new Date((seconds() + 30 * DAY) * 1000).toISOString();
		deliver('post_cancellation_pending', {
			instance: shapes.bareSubscription(subscription),
			end_date,
		});
	}

	/** Deletes the plan in Stripe, whoever else is on it, and makes a copy. 0.9 can fail in between. */
	function reprice(subscription, price) {
		const old = subscription.payment_plan;
		stripe.deletedPlans.add(old?.id);
		if (!bot.hasTiers && old?.statement_descriptor === null) {
			subscriptions.update(subscription, { payment_plan: null });
			throw new Thrown({});
		}
		const payment_plan = bot.stripePlan({ ...old, ...price }, subscription.id);
		stripe.change(subscription.subscription_id, { plan: payment_plan });
		const type = payment_plan.amount > 0 ? 'subscription' : 'custom';
		subscriptions.update(subscription, { payment_plan, ...(!bot.hasTiers && { type }) });
	}

	/** The second webhook still says `cancelled`. */
	function reactivate(subscription, checkCard) {
		deliver('pre_reactivate', { instance: shapes.subscription(subscription) });
		reprice(subscription, { trial_period_days: 0 });
		const stale = shapes.subscription(subscription);
		approve(subscription, checkCard);
		deliver('post_reactivate', { instance: stale });
	}

	/**
	 * 0.11 only. It stores the new price, asks Stripe, and only then stores the new plan, which the
	 * returned function does. The second webhook has the new id as a text, and the old plan in
	 * `references`.
	 */
	function startPlanChange(subscription, tier) {
		const before = shapes.subscription(subscription);
		const target = shapes.structure(tier, subscription.own.plan);
		deliver('pre_payment_structure_change', {
			instance: before,
			payment_structure_template: target,
		});
		reprice(subscription, { ...tier.price, name: `${tier.name}-${tier.id}` });
		const stale = { references: before.references, payment_structure_template_id: String(tier.id) };
		return () => {
			subscription.own.tier = tier;
			subscriptions.update(subscription, {});
			deliver('post_payment_structure_change', {
				instance: { ...shapes.subscription(subscription), ...stale },
			});
		};
	}

	const changePlan = (subscription, tier) => startPlanChange(subscription, tier)();

	/** Cancels every subscription at once, also those that are cancelled already. */
	function suspend(customer) {
		customer.own.subscriptions.forEach(cancel);
		return users.update(customer, { status: 'suspended' });
	}

	function deleteInStripe(customer) {
		for (const invoice of invoices.all())
			if (invoice.user_id === customer.id) invoices.remove(invoice);
		for (const subscription of customer.own.subscriptions.splice(0)) {
			stripe.change(subscription.subscription_id, { isLive: false });
			subscriptions.remove(subscription);
		}
		users.update(customer, { status: 'suspended', customer_id: null });
	}

	const unsuspend = (customer) => users.update(customer, { status: 'active' });
	const starts = { subscribe, startTrial, approve, reactivate, withdrawCancellation };
	const bills = { billCharge, billInstalments };
	const ends = { cancel, scheduleCancellation, cancelInStripe, deleteInStripe };
	return { ...starts, ...ends, ...bills, reprice, startPlanChange, changePlan, suspend, unsuspend };
}

module.exports = { createBusiness };
