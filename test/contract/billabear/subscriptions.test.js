const { describeContract } = require('../support/installation');
const { billabear, setUp } = require('./product');

describeContract(billabear, (installation) => {
	const { item, writeTest } = installation;
	const { plan, customerWithCard, subscriber, listOf, paidBy } = setUp(installation);

	writeTest('Start charges the card what its item says', async () => {
		const { customerId, started, price } = await subscriber();
		expect(started).toMatchObject({
			subscription: { status: 'active' },
			details: { chargedNow: price.decimal },
		});
		expect(await paidBy(customerId)).toEqual([price.decimal]);
		expect((await item('customer.getOverview', { customerId })).details).toMatchObject({
			standing: 'paying',
			totalPaid: price.decimal,
		});
	});

	writeTest('Start Trial and Convert Trial charge nothing before the trial ends', async () => {
		const [customerId, { id: planId }] = [await customerWithCard(), await plan('contract_trial')];
		const trial = await item('subscription.startTrial', {
			customerId,
			planId,
			additionalFields: { trialDays: 3 },
		});
		expect(trial.subscription.status).toBe('trialing');
		const converted = await item('subscription.convertTrial', {
			subscriptionId: trial.id,
			customerId,
		});
		expect(converted.subscription).toMatchObject({
			status: 'active',
			periodEndsAt: trial.subscription.trialEndsAt,
		});
		expect([await paidBy(customerId), await listOf('invoice', customerId)]).toEqual([[], []]);
	});

	writeTest('Change Plan charges nothing without Charge Now', async () => {
		const [{ customerId, subscriptionId, price }, plus] = [
			await subscriber(),
			await plan('contract_plus'),
		];
		const moved = await item('subscription.changePlan', { subscriptionId, planId: plus.id });
		expect([moved.subscription.planId, await paidBy(customerId)]).toEqual([
			plus.id,
			[price.decimal],
		]);
	});

	writeTest('Change Plan with Charge Now charges what the dry run says', async () => {
		const [{ customerId, subscriptionId, price }, plus] = [
			await subscriber(),
			await plan('contract_plus'),
		];
		const change = { subscriptionId, customerId, planId: plus.id, chargeNow: true };
		const { chargedNow } = (
			await item('subscription.changePlan', { ...change, options: { dryRun: true } })
		).details;
		expect(Number(chargedNow)).toBeCloseTo(plus.price.decimal - price.decimal);
		expect((await item('subscription.changePlan', change)).details.chargedNow).toBe(chargedNow);
		expect(await paidBy(customerId)).toEqual([price.decimal, chargedNow].sort((a, b) => a - b));
	});

	writeTest('Set Seats saves the total, and charges nothing now', async () => {
		const { customerId, subscriptionId, price } = await subscriber();
		for (const seats of [3, 2]) {
			expect((await item('subscription.setSeats', { subscriptionId, seats })).details.seats).toBe(
				seats,
			);
		}
		expect(await paidBy(customerId)).toEqual([price.decimal]);
	});

	writeTest(
		'Cancel books the end of the period, and can then end it now, without a refund',
		async () => {
			const { customerId, subscriptionId, started } = await subscriber();
			expect((await item('subscription.cancel', { subscriptionId })).subscription).toMatchObject({
				status: 'cancelling',
				cancelsAt: started.subscription.periodEndsAt,
			});
			const ended = await item('subscription.cancel', { subscriptionId, when: 'now' });
			expect(ended.subscription.status).toBe('cancelled');
			expect(await listOf('payment', customerId)).toMatchObject([
				{ details: { status: 'completed' } },
			]);
		},
	);

	writeTest("usage of the price's own metric is accepted", async () => {
		const { subscriptionId, started } = await subscriber('contract_metered');
		const usage = { subscriptionId, metric: started.raw.price.metric.code, value: 5 };
		expect(await item('usage.create', usage)).toMatchObject({
			details: { outcome: 'written' },
			warnings: [],
		});
	});
});
