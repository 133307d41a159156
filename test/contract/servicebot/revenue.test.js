const { revenueCases } = require('../support/figures');
const { describeContract } = require('../support/installation');
const { servicebot } = require('./product');
const { setupOf } = require('./setup');

describeContract(servicebot, (installation) => {
	const { item, items, writeTest } = installation;
	const { addOrder, invoicesOf } = setupOf(installation);

	writeTest(
		'a yearly plan of 1,200.00 is worth 100.00, in the overview and the revenue',
		async () => {
			const order = await addOrder({ price: { amount: 120_000, interval: 'year' } });
			await invoicesOf(order, 1);
			expect(await item('customer.getOverview', { customerId: order.customerId })).toMatchObject({
				id: order.customerId,
				subscription: { id: order.subscriptionId },
				amount: { decimal: '100.00', currency: 'USD' },
				details: { standing: 'paying', plans: order.planName, owed: '0.00', totalPaid: '1200.00' },
			});
			const { details } = (await items('revenue.get')).find(({ id }) => id === 'USD');
			expect(details.plans).toContainEqual(
				expect.objectContaining({ planName: order.planName, subscriptions: 1, monthly: '100.00' }),
			);
		},
	);

	revenueCases(installation, { paymentList: 'invoice.getAll' });
});
