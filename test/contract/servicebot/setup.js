// Gives each case a customer and a subscription of its own, made past the node.
const { randomUUID } = require('node:crypto');
const { eventually, newEmail } = require('../support/installation');

/** Stripe's test cards. A live Stripe account rejects them, so no real card is ever charged. */
const WORKING_CARD = 'tok_visa';
const DECLINED_CARD = 'tok_chargeCustomerFail';

const PRICE = {
	type: 'subscription',
	amount: 4900,
	currency: 'usd',
	interval: 'month',
	interval_count: 1,
	trial_period_days: 0,
	statement_descriptor: 'Contract Test',
};

/** Calls the API as the admin, and gives the reply without judging its status. */
async function adminOf({ baseUrl, email, password }) {
	const base = `${baseUrl.trim().replace(/(\/api\/v1)?\/*$/, '')}/api/v1`;
	const headers = { 'content-type': 'application/json' };
	async function call(path, json) {
		const method = json ? 'POST' : 'GET';
		const signal = AbortSignal.timeout(60_000);
		const reply = await fetch(base + path, { method, headers, signal, body: JSON.stringify(json) });
		return await reply.json();
	}
	headers.authorization = `JWT ${(await call('/auth/token', { email, password })).token}`;
	return call;
}

function made(reply, what) {
	if (reply?.id !== undefined) return reply;
	const reason = reply?.error?.message ?? JSON.stringify(reply?.error ?? 'no reason given');
	throw new Error(`Servicebot did not make the ${what}: ${reason}`);
}

/** An unpublished product, so that no visitor sees it. In 0.11 the price belongs to a tier. */
async function addProduct(call, hasTiers, name, price) {
	const fields = { name, description: name, category_id: 1, created_by: 1, published: false };
	const product = made(await call('/service-templates', { ...fields, ...price }), 'product');
	if (!hasTiers) return { product };
	const references = { payment_structure_templates: [price] };
	await call('/tiers', { name: 'Basic', service_template_id: product.id, references });
	const [tier] = await call(`/tiers?key=service_template_id&value=${product.id}`);
	return { product, termsId: made(tier, 'tier').references.payment_structure_templates[0].id };
}

/** Invites a customer, and accepts the invitation in their place. */
async function addCustomer(call, email) {
	const { token } = await call('/users/invite', { email });
	await call(`/users/register?token=${token}`, { name: 'Contract Test', password: randomUUID() });
	const [user] = await call(`/users?key=email&value=${email}`);
	return made(user, 'customer');
}

async function orderOnServer(call, { email, planName, price, isApproved }) {
	const hasTiers = !(await call('/system-options/version')).version.startsWith('0.9');
	const { product, termsId } = await addProduct(call, hasTiers, planName, price);
	const user = await addCustomer(call, email);
	const setCard = async (card) =>
		made((await call('/funds', { user_id: user.id, token_id: card })).data, 'card');

	// 0.9 leaves an admin's order waiting for approval. 0.11 starts it, unless the card is declined.
	await setCard(hasTiers ? DECLINED_CARD : WORKING_CARD);
	const path = `/service-templates/${product.id}/request`;
	// 0.9 gives each new product the installation's currency, so the order names its own.
	const order = {
		client_id: user.id,
		payment_structure_template_id: termsId,
		currency: price.currency,
	};
	await call(path, { ...(await call(path)), ...order });
	if (hasTiers) await setCard(WORKING_CARD);

	const [instance] = await call(`/service-instances?key=user_id&value=${user.id}`);
	made(instance, 'subscription');
	const isStarted = Boolean(instance.subscription_id);
	if (isApproved && !isStarted) await call(`/service-instances/${instance.id}/approve`, {});
	return { customerId: user.id, subscriptionId: instance.id, hasTiers };
}

function orderOnStandIn(bot, { email, planName, price, isApproved }) {
	const customer = bot.addCustomer({ name: 'Contract Test', email });
	const plan = bot.addPlan({ name: planName, ...price });
	const subscription = bot.addSubscription({ customer, plan, status: 'requested' });
	if (isApproved) bot.approve(subscription);
	return { customerId: customer.id, subscriptionId: subscription.id, hasTiers: bot.hasTiers };
}

/** @param installation What `describeContract` gives to its cases */
function setupOf({ isReal, credential, standIn, assertWritable, items }) {
	/** A new customer with a working card, on a new product at 49.00 USD a month. */
	async function addOrder({ isApproved = true, price } = {}) {
		assertWritable();
		const email = newEmail();
		const planName = email.split('@')[0];
		const wanted = { email, planName, price: { ...PRICE, ...price }, isApproved };
		const { customerId, subscriptionId, hasTiers } = isReal
			? await orderOnServer(await adminOf(credential()), wanted)
			: orderOnStandIn(standIn(), wanted);
		const ids = { customerId: String(customerId), subscriptionId: String(subscriptionId) };
		return { ...ids, email, planName, hasTiers };
	}

	/** The customer's invoices, newest first, once there are `count` of them. */
	const invoicesOf = ({ customerId }, count) =>
		eventually(async () => {
			const invoices = await items('invoice.getAll', { filters: { customerId } });
			if (invoices.length === count) return invoices;
			// Where Stripe's webhook does not reach the installation, this makes it fetch them.
			if (isReal) await (await adminOf(credential()))(`/invoices?key=user_id&value=${customerId}`);
			throw new Error(`The customer has ${invoices.length} invoices, and not ${count}.`);
		});

	return { addOrder, invoicesOf };
}

module.exports = { adminOf, setupOf };
