const { describeContract } = require('../support/installation');
const { billabear } = require('./product');

// These cases change nothing. They need one payment and one subscription, of any customer.
describeContract(billabear, ({ item, items }) => {
	test.each([
		['customer', 'customerId'],
		['subscription', 'subscriptionId'],
		['payment', 'paymentId'],
	])('Get gives the %s that Get Many lists', async (resource, idField) => {
		const [listed] = await items(`${resource}.getAll`, { limit: 1 });
		const found = await item(`${resource}.get`, { [idField]: listed.id });
		expect(found).toMatchObject({ id: listed.id, amount: listed.amount });
	});

	test('plans come with their prices', async () => {
		const plans = await items('plan.getAll', { returnAll: true });
		expect(plans.flatMap(({ details }) => details.prices)).toContainEqual(
			expect.objectContaining({ currency: expect.stringMatching(/^[A-Z]{3}$/), interval: 'month' }),
		);
	});

	test('Revenue counts the running subscriptions', async () => {
		const currencies = await items('revenue.get');
		expect(currencies.some(({ details }) => details.subscriptions > 0)).toBe(true);
	});
});
