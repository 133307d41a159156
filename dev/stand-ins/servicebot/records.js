const { Rows } = require('./rows');
const { createStripe } = require('./stripe');

const ROLES = { admin: 1, staff: 2, user: 3 };
const DAY = 86_400;
const TABLES = ['users', 'templates', 'subscriptions', 'charges', 'invoices', 'transactions'];

/**
 * The tables, and builders that add a row and nothing else: no charge, no webhook. A row holds the
 * columns that the API sends, and under `own` what hangs on it or is known only to Stripe.
 */
function createRecords({ now, rounded }) {
	const records = Object.fromEntries(TABLES.map((name) => [name, new Rows(now)]));
	const seconds = () => Math.floor(now().getTime() / 1000);
	let count = 0;
	const stripeId = (prefix) => `${prefix}_Example${String(++count).padStart(7, '0')}`;
	const stripe = createStripe({ seconds, stripeId });

	/** `card` is `works`, `declined`, or null for none. */
	function addCustomer({ role = 'user', card = 'works', ...fields } = {}) {
		const number = records.users.size + 1;
		return records.users.add({
			role_id: ROLES[role],
			name: `Customer ${number}`,
			email: `customer${number}@example.com`,
			password: '$2a$10$example-hash',
			provider: 'local',
			status: 'active',
			customer_id: stripeId('cus'),
			phone: null,
			last_login: null,
			...fields,
			own: { role, card, subscriptions: [] },
		});
	}

	/** On 0.11 the price is that of the product's one tier; `tiers` gives it others instead. */
	function addPlan({ name = 'Team Hosting', tiers, ...fields } = {}) {
		const price = {
			amount: 4900,
			currency: 'usd',
			interval: 'month',
			interval_count: 1,
			trial_period_days: 0,
			type: 'subscription',
			statement_descriptor: 'Example Hosting',
			subscription_prorate: true,
			split_configuration: null,
		};
		for (const key of Object.keys(price)) if (key in fields) price[key] = fields[key];
		const row = { category_id: 1, created_by: 1, name, published: true, ...price, ...fields };
		const plan = records.templates.add({
			description: null,
			details: null,
			overhead: null,
			...row,
		});
		const levels = (tiers ?? [{ name: 'Basic' }]).map(({ name: tier, ...changes }, index) => ({
			id: plan.id * 10 + index,
			name: tier,
			price: { ...price, ...changes },
		}));
		return Object.assign(plan, { own: { tiers: levels } });
	}

	/** A plan that Servicebot makes in Stripe. Its id names the one subscription that it is for. */
	const stripePlan = (
		{ name, amount, currency, interval, interval_count, trial_period_days },
		owner,
	) => ({
		id: `${name.replaceAll(' ', '-')}-ID${owner}-x${++count}`,
		name,
		active: true,
		amount,
		object: 'plan',
		created: seconds(),
		product: stripeId('prod'),
		currency,
		interval,
		livemode: false,
		metadata: {},
		nickname: null,
		usage_type: 'licensed',
		billing_scheme: 'per_unit',
		interval_count,
		trial_period_days: trial_period_days || null,
		statement_descriptor: 'Example Hosting',
	});

	let usualPlan;
	/** One that has started runs in Stripe too. Only Stripe knows its `quantity`. */
	function addSubscription({ customer = addCustomer(), plan, price, quantity, ...fields } = {}) {
		plan ??= usualPlan ??= addPlan();
		const hasStarted = fields.status !== 'requested';
		const subscription = records.subscriptions.add({
			service_id: plan.id,
			user_id: customer.id,
			requested_by: customer.id,
			payment_plan: stripePlan({ ...plan, ...price }, fields.id ?? records.subscriptions.nextId),
			name: plan.name,
			description: plan.description,
			subscription_id: hasStarted && fields.status !== 'cancelled' ? stripeId('sub') : null,
			subscribed_at: hasStarted ? seconds() : null,
			trial_end: null,
			status: 'running',
			type: plan.type,
			split_configuration: plan.split_configuration,
			...fields,
			own: { customer, plan, tier: plan.own.tiers[0], charges: [] },
		});
		const { subscription_id: id } = subscription;
		if (id) stripe.subscribe(subscription, { id, quantity });
		customer.own.subscriptions.push(subscription);
		return subscription;
	}

	function addCharge(subscription, { amount = 1500, ...fields } = {}) {
		const charge = records.charges.add({
			user_id: subscription.user_id,
			service_instance_id: subscription.id,
			approved: false,
			subscription_id: subscription.subscription_id,
			item_id: null,
			amount: rounded(amount),
			currency: subscription.payment_plan?.currency ?? 'usd',
			description: 'Extra storage',
			period_start: null,
			period_end: null,
			...fields,
		});
		subscription.own.charges.push(charge);
		return charge;
	}

	/** Stored as Stripe announces a new invoice: unpaid, and not yet tried. */
	function addInvoice({
		subscription = addSubscription(),
		lineType,
		quantity = 1,
		...fields
	} = {}) {
		const total = fields.total ?? subscription.payment_plan.amount;
		return records.invoices.add({
			user_id: subscription.user_id,
			service_instance_id: subscription.id,
			invoice_id: stripeId('in'),
			subscription: subscription.subscription_id,
			charge: null,
			description: null,
			amount_due: total,
			discount: null,
			attempt_count: 0,
			closed: false,
			currency: subscription.payment_plan?.currency ?? 'usd',
			forgiven: false,
			date: seconds(),
			next_attempt: null,
			paid: false,
			period_end: seconds(),
			period_start: seconds(),
			receipt_number: null,
			starting_balance: 0,
			ending_balance: null,
			total,
			livemode: false,
			...fields,
			own: { subscription, quantity, lineType: lineType ?? 'subscription', transaction: null },
		});
	}

	const builders = { addCustomer, addPlan, addSubscription, addCharge, addInvoice };
	return { records, stripe, seconds, stripeId, stripePlan, ...builders };
}

module.exports = { DAY, createRecords };
