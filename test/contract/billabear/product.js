// BillaBear's API cannot make plans, so a test installation needs those of PLANS, made by hand. It
// must use BillaBear's own billing, and a test key of Stripe.
const { startBillaBear } = require('../../../dev/stand-ins/billabear');
const { actions } = require('../../../dist/nodes/BillaBear/actions');
const { newEmail } = require('../support/installation');

/** By code name. Each has one monthly price that includes tax, all in the same currency. */
const PLANS = {
	contract_basic: 'a plan priced by the seat, without a trial',
	contract_plus: 'a plan like contract_basic with a higher price',
	contract_trial: 'a plan with a standalone trial',
	contract_metered: 'a plan with a metered price, whose metric is a sum without filters',
};

/** Stripe's token for a card that always works. With a live key, Stripe refuses it. */
const TEST_CARD = 'tok_visa';

async function startWithPlans(version) {
	const bear = await startBillaBear({ version, empty: true });
	bear.addPlan({ name: 'Contract Basic' });
	bear.addPlan({ name: 'Contract Plus', prices: [{ amount: 9900 }] });
	bear.addPlan({
		name: 'Contract Trial',
		standalone: true,
		has_trial: true,
		trial_length_days: 14,
	});
	bear.addPlan({
		name: 'Contract Metered',
		prices: [{ amount: 10, usage: true, metric: bear.addMetric() }],
	});
	bear.subscribe();
	return bear;
}

const billabear = {
	type: 'billaBear',
	actions,
	variables: { baseUrl: 'CONTRACT_BILLABEAR_URL', apiKey: 'CONTRACT_BILLABEAR_API_KEY' },
	standIns: {
		'the stand-in for 2025.01.03': () => startWithPlans('release'),
		'the stand-in for the main branch': () => startWithPlans('main'),
	},
};

/** Set-up for the cases. Every record that it changes belongs to a customer that it has made. */
function setUp({ item, items, credential, assertWritable }) {
	async function plan(code) {
		const plans = await items('plan.getAll', { returnAll: true });
		const found = plans.find(({ details }) => details.planCode === code);
		if (!found)
			throw new Error(`The installation needs ${PLANS[code]}, with the code name ${code}.`);
		return { id: found.id, price: found.details.prices[0] };
	}

	async function addCard(customerId) {
		assertWritable();
		const { baseUrl, apiKey } = credential();
		const site = baseUrl.replace(/(\/api\/v1)?\/*$/, '');
		const path = `/api/v1/customer/${customerId}/payment-methods/frontend-payment-token`;
		const { status } = await fetch(site + path, {
			method: 'POST',
			headers: { 'x-api-key': apiKey, 'content-type': 'application/json' },
			body: JSON.stringify({ token: TEST_CARD }),
			redirect: 'error',
		});
		if (status !== 201) throw new Error(`The test card was not added (${status}).`);
	}

	async function customerWithCard(additionalFields = {}) {
		const { id } = await item('customer.create', { email: newEmail(), additionalFields });
		await addCard(id);
		return id;
	}

	async function subscriber(code = 'contract_basic', customerFields = {}) {
		const [customerId, { id: planId, price }] = [
			await customerWithCard(customerFields),
			await plan(code),
		];
		const started = await item('subscription.start', { customerId, planId });
		return { customerId, subscriptionId: started.id, started, price };
	}

	const listOf = (resource, customerId) =>
		items(`${resource}.getAll`, { returnAll: true, filters: { customerId } });

	/** What the customer's card has paid, as decimals, from the lowest up. */
	const paidBy = async (customerId) =>
		(await listOf('payment', customerId)).map(({ amount }) => amount.decimal).sort((a, b) => a - b);

	return { plan, customerWithCard, subscriber, listOf, paidBy };
}

module.exports = { billabear, setUp };
