const { itemsOf, waitFor } = require('../../dev/n8n');
const { chain } = require('../../dev/n8n/trigger');
const { startBillaBear } = require('../../dev/stand-ins/billabear');
const { startServicebot } = require('../../dev/stand-ins/servicebot');

const PRODUCTS = {
	billaBear: [startBillaBear, (bear, customer) => bear.pay({ customer })],
	servicebot: [startServicebot, (bot, customer) => bot.subscribe({ customer })],
};

/** Has an installed package poll for a new payment and then get its customer. Gives both items. */
async function pollAndAct(n8n, packageName, product, email) {
	const [start, pay] = PRODUCTS[product];
	const standIn = await start({ empty: true });
	try {
		const type = `${product}Api`;
		const credentials = { [type]: await n8n.api.createCredential(type, standIn.credential) };
		const node = (name, parameters) => ({
			name,
			type: `${packageName}.${name}`,
			typeVersion: 1.1,
			parameters,
			credentials,
		});
		const customerId = { __rl: true, mode: 'id', value: '={{ $json.customer.id }}' };
		const nodes = [
			node(`${product}PollingTrigger`, { pollTimes: { item: [{ mode: 'everyMinute' }] } }),
			node(product, { resource: 'customer', operation: 'get', customerId }),
		];
		const { id } = await n8n.api.createWorkflow(chain(product, nodes));
		await n8n.api.publish(id);
		await n8n.api.unpublish(id);
		pay(standIn, standIn.addCustomer({ email }));
		await n8n.api.publish(id);

		const execution = await waitFor('the poll to find the payment', async () =>
			(await n8n.api.waitForExecutions(id, 0)).find((one) => itemsOf(one, nodes[0].name)[0]),
		);
		await n8n.api.unpublish(id);
		return nodes.flatMap(({ name }) => itemsOf(execution, name));
	} finally {
		await standIn.close();
	}
}

module.exports = { pollAndAct };
