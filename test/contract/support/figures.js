// Cases for Revenue that hold on any installation, whatever its records are. They only read.

const COUNTED = ['active', 'past_due', 'cancelling'];
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

/** @param installation What `describeContract` gives to its cases */
function revenueCases({ items }, { paymentList }) {
	test('Revenue accounts for every running subscription that Get Many lists', async () => {
		const listed = await items('subscription.getAll', { returnAll: true });
		const running = listed.filter(
			({ subscription }) => COUNTED.includes(subscription.status) && subscription.interval !== null,
		);
		const figures = (await items('revenue.get')).map(({ details }) => details);
		const counted = sum(figures.map(({ subscriptions }) => subscriptions));
		const leftOut = sum(figures.map(({ notCounted, trials }) => notCounted + trials));
		expect(counted).toBeLessThanOrEqual(running.length);
		expect(counted + leftOut).toBeGreaterThanOrEqual(running.length);
	});

	test('the money collected is the sum of the payments that Get Many lists', async () => {
		const filters = { from: '2000-01-01' };
		const payments = (await items(paymentList, { returnAll: true, filters })).filter(
			({ amount, details }) =>
				amount.kind === 'payment' && !['pending', 'failed'].includes(details.status),
		);
		for (const { amount, details } of await items('revenue.get', { filters })) {
			const own = payments.filter((payment) => payment.amount.currency === amount.currency);
			expect(Number(details.collected)).toBeCloseTo(sum(own.map((each) => each.amount.value)), 3);
		}
	});
}

module.exports = { revenueCases };
