// What the polling triggers of BillaBear and Servicebot remember of their lists.
const { pollerIn } = require('../../support/n8n-polls');
const { PRODUCTS } = require('../../support/polled-products');

function listPolls(n8n) {
	const pollers = new Map();

	// A trigger that had lost its state would take the payments made meanwhile for old ones. One
	// that misread it would give the payment from before it was published.
	test.each(PRODUCTS)("$label's polling trigger goes on where it was", async (product) => {
		await pollers.get(product).expectEachOnce();
	});

	return {
		async underRelease() {
			for (const product of PRODUCTS) pollers.set(product, await pollerIn(n8n, product));
			await Promise.all([...pollers.values()].map((poller) => poller.expectEachOnce()));
		},
		whileDown: () => pollers.forEach((poller) => poller.pay(2)),
		close: () => Promise.all([...pollers.values()].map(({ api }) => api.close())),
	};
}

module.exports = { listPolls };
