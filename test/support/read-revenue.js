// Runs the operations that answer a question, from a provider's own package.
const { itemsOf } = require('../../dev/n8n');
const { actionNode, addRowsWorkflow } = require('../../dev/n8n/rows');
const { startBillaBear } = require('../../dev/stand-ins/billabear');
const { startCaskSubscriptions } = require('../../dev/stand-ins/cask-subscriptions');
const { startServicebot } = require('../../dev/stand-ins/servicebot');

const overviewOf = (value) => ({
	resource: 'customer',
	operation: 'getOverview',
	customerId: { __rl: true, mode: 'id', value: String(value) },
});

/** `subscribe` adds one subscription of 30.00 a month, and gives the operation that shows it. */
const PRODUCTS = {
	billaBear: {
		credential: 'billaBearApi',
		start: () => startBillaBear({ empty: true }),
		subscribe(bear) {
			const plan = bear.addPlan({ prices: [{ amount: 3000 }] });
			return overviewOf(bear.addSubscription({ plan }).customer.id);
		},
	},
	servicebot: {
		credential: 'servicebotApi',
		start: () => startServicebot({ empty: true }),
		subscribe: (bot) => overviewOf(bot.addSubscription({ price: { amount: 3000 } }).user_id),
	},
	cask: {
		credential: 'caskChainApi',
		start: startCaskSubscriptions,
		async subscribe(chain) {
			await chain.subscribe({ price: 30 });
			return { resource: 'subscription', operation: 'getAll' };
		},
	},
};

/** The item of Get Overview (for Cask, of Get Many), and then that of Revenue. */
async function readRevenue(n8n, packageName, product) {
	const { credential, start, subscribe } = PRODUCTS[product];
	const standIn = await start();
	try {
		const credentials = {
			[credential]: await n8n.api.createCredential(credential, standIn.credential),
		};
		const node = (name, parameters) =>
			actionNode(product, parameters, { name, credentials, type: `${packageName}.${product}` });
		const nodes = [
			node('Customer', await subscribe(standIn)),
			node('Revenue', { resource: 'revenue', operation: 'get' }),
		];
		const flow = await addRowsWorkflow(n8n, nodes, [['Customer', 'Revenue']]);
		const execution = await flow.run([{ row: 1 }]);
		return nodes.flatMap(({ name }) => itemsOf(execution, name));
	} finally {
		await standIn.close();
	}
}

module.exports = { readRevenue };
