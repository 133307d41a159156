// @ts-check
// The pretend business: a studio that bills its plans in BillaBear, and its hosting in Servicebot.
const { startBillaBear } = require('../../dev/stand-ins/billabear');
const { startCaskSubscriptions } = require('../../dev/stand-ins/cask-subscriptions');
const { startJeraSoft } = require('../../dev/stand-ins/jerasoft');
const { startServicebot } = require('../../dev/stand-ins/servicebot');
const { actionsFor, subscribeInBillaBear, subscribeInServicebot } = require('./customers');

/** @typedef {Awaited<ReturnType<typeof startBusiness>>} Business */

/** The business uses neither JeraSoft nor Cask. These let a visitor try their nodes in the editor. */
async function startOtherProducts() {
	const jerasoft = await startJeraSoft({ empty: true });
	for (const name of ['Example Telecom', 'Sample Voice']) {
		const customer = jerasoft.addCustomer({ name });
		jerasoft.addAccount({ customer });
		jerasoft.addSubscription({ customer });
	}
	const cask = await startCaskSubscriptions();
	cask.subscribe();
	return { jerasoft, cask };
}

async function startBusiness() {
	/** @type {import('./customers').StandIn} */
	const billabear = await startBillaBear({ empty: true });
	/** @type {import('./customers').StandIn} */
	const servicebot = await startServicebot({ empty: true });
	const studio = billabear.addPlan({ name: 'Studio' });
	const studioPro = billabear.addPlan({ name: 'Studio Pro', prices: [{ amount: 14_900 }] });
	const hosting = servicebot.addPlan({ name: 'Team Hosting' });
	const customers = [
		subscribeInBillaBear(billabear, { name: 'Ada Example', email: 'ada@example.com' }, studio),
		subscribeInBillaBear(billabear, { name: 'Ben Sample', email: 'ben@example.com' }, studioPro),
		subscribeInServicebot(servicebot, { name: 'Cleo Mockup', email: 'cleo@example.com' }, hosting),
	];

	return {
		/** By the provider's id */
		standIns: { billabear, servicebot, ...(await startOtherProducts()) },
		/** @param {unknown} email */
		findCustomer: (email) => customers.find((customer) => customer.email === email),
		listCustomers: () =>
			customers.map((customer) => ({
				email: customer.email,
				name: customer.name,
				product: customer.product,
				plan: customer.plan,
				standing: customer.standing(),
				actions: actionsFor(customer),
			})),
		/** @param {string} name */
		signUp(name) {
			const email = `customer${customers.length + 1}@example.com`;
			customers.push(subscribeInBillaBear(billabear, { name, email }, studio));
		},
	};
}

module.exports = { startBusiness };
