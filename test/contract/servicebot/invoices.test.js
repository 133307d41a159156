const { describeContract, eventually } = require('../support/installation');
const { servicebot } = require('./product');
const { setupOf } = require('./setup');

describeContract(servicebot, (installation) => {
	const { item, items, writeTest } = installation;
	const { addOrder, invoicesOf } = setupOf(installation);

	test('Revenue gives a sum for each currency', async () => {
		const sums = await items('revenue.get', {});
		expect(sums.map(({ amount }) => typeof amount.value)).toEqual(sums.map(() => 'number'));
		expect(sums.length).toBeGreaterThan(0);
	});

	writeTest('a new subscription adds its price to the revenue', async () => {
		const inUsd = async () =>
			(await items('revenue.get', {})).find(({ id }) => id === 'USD')?.amount.value ?? 0;
		const before = await inUsd();
		await addOrder();
		expect((await inUsd()) - before).toBeCloseTo(49);
	});

	writeTest.each([
		['usd', '49.00', '12.50', '36.50'],
		['jpy', '4900', '1250', '3650'],
	])(
		'a payment in %s is refunded in part, and then in full',
		async (currency, paid, some, rest) => {
			const order = await addOrder({ price: { currency } });
			const [{ id: invoiceId }] = await invoicesOf(order, 1);
			await eventually(async () =>
				expect(await item('invoice.get', { invoiceId })).toMatchObject({
					customer: { email: order.email },
					amount: { kind: 'payment', decimal: paid, currency: currency.toUpperCase() },
				}),
			);
			expect((await item('invoice.refund', { invoiceId, amount: some })).details).toMatchObject({
				refunded: some,
				refundable: rest,
			});
			expect((await item('invoice.refund', { invoiceId, refundAll: true })).details).toMatchObject({
				refunded: rest,
				refundedTotal: paid,
			});
		},
	);
});
