const { pollerIn } = require('../support/n8n-polls');
const { PRODUCTS } = require('../support/polled-products');
const { useQueue } = require('../support/use-n8n');

const n8n = useQueue();
const pollers = [];
const each = (step) => Promise.all(pollers.map(step));
afterEach(() => each(({ end }) => end()));

test('the main process polls and the workers give each payment once, also across its kill -9', async () => {
	for (const product of PRODUCTS) pollers.push(await pollerIn(n8n, product));

	await each(async ({ pay, expectEachOnce, stall }) => {
		pay(1100);
		await expectEachOnce();
		await stall();
		pay();
	});
	await n8n.main.kill();
	await each(({ api }) => api.recover());
	await n8n.main.start();
	await each(({ expectEachOnce }) => expectEachOnce());

	expect(n8n.workers.map((worker) => worker.log()).join()).toMatch(/finished execution/);
});
