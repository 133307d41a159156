const { byEmail } = require('../../../support/action-host');
const { useBillaBear } = require('../../../support/billabear-actions');

const inDays = (days) => new Date(Math.floor(Date.now() / 1000) * 1000 + days * 86_400_000);

describe.each(['release', 'main'])('Get Overview, BillaBear %s', (version) => {
	const { bear, node } = useBillaBear({ version });
	const overview = (customer) => node('customer.getOverview', { customerId: customer.id }).item();
	const plan = (name, price) => bear().addPlan({ name, prices: [price] });

	function ordinaryCustomer() {
		const customer = bear().addCustomer({ name: 'Ines Duarte', email: 'ines@example.com' });
		const add = (fields) =>
			bear().addSubscription({ customer, created_at: inDays(-200), ...fields });
		const seats = add({ plan: plan('Seats', { amount: 1000 }), seat_number: 3 });
		const yearly = add({ plan: plan('Annual', { amount: 120_000, schedule: 'year' }) });
		add({ plan: plan('Old', { amount: 5000 }), status: 'cancelled' });
		const dates = { created_at: inDays(-40), due_date: inDays(-10) };
		const overdue = bear().addInvoice({ customer, total: 4900, ...dates });
		bear().addPayment({ customer, amount: 120_000, created_at: inDays(-200) });
		const last = bear().addPayment({ customer, amount: 3000, created_at: inDays(-70) });
		bear().refund(last, { amount: 500 });
		return { customer, seats, yearly, overdue, last };
	}

	test('a yearly plan, three seats, a cancelled plan and a debt give 130.00 and 49.00', async () => {
		const { customer, seats, yearly, overdue, last } = ordinaryCustomer();
		bear().pay();
		expect(await overview(customer)).toMatchObject({
			id: customer.id,
			customer: { id: customer.id, email: 'ines@example.com', name: 'Ines Duarte' },
			subscription: { id: yearly.id, planName: 'Annual' },
			amount: { kind: 'price', value: 130, decimal: '130.00', currency: 'EUR' },
			details: {
				standing: 'past_due',
				plans: 'Annual, Seats',
				owed: '49.00',
				payLink: `https://billing.example.com/portal/pay/${overdue.id}`,
				totalPaid: '1230.00',
				lastPaymentAt: last.created_at.toISOString(),
				nextRenewalAt: seats.valid_until.toISOString().replace(/\.\d+/, '.000'),
			},
			summary: expect.stringMatching(/past due and owes 49.00 EUR. Monthly value: 130.00 EUR/),
			warnings: [],
			raw: JSON.parse(JSON.stringify(bear().shapes.customer(customer))),
		});
	});

	test('by ID or by email, it takes at most 5 requests and 4,000 characters', async () => {
		const { customer } = ordinaryCustomer();
		for (const customerId of [customer.id, byEmail('ines@example.com')]) {
			bear().resetCounts();
			const item = await node('customer.getOverview', { customerId }).item();
			expect(bear().requests.length).toBeLessThanOrEqual(5);
			expect(JSON.stringify(item, null, 2).length).toBeLessThanOrEqual(4000);
		}
	});

	test.each([
		['paying', '79.00', {}],
		['cancelling', '79.00', { status: 'pending_cancel' }],
		['former', '0.00', { status: 'pending_cancel', valid_until: inDays(-1) }],
		['trialing', '0.00', { status: 'trial_active' }],
		['trialing', '0.00', { status: 'trial_active', price: null }],
		['former', '0.00', { status: 'paused' }],
		['past_due', '79.00', { status: 'overdue_payment_open', stripe: true }],
	])('the standing is %s, worth %s, for %j', async (standing, decimal, fields) => {
		const { customer } = bear().addSubscription(fields);
		expect(await overview(customer)).toMatchObject({
			amount: { decimal, currency: 'EUR' },
			details: { standing, owed: '0.00', payLink: null },
		});
	});

	test('a declined renewal is owed at once, and an invoice that is not yet due is not', async () => {
		const subscription = bear().addSubscription({ created_at: inDays(-30) });
		const { customer } = subscription;
		customer.card = 'lack_of_funds';
		const { invoice } = bear().renew(subscription);
		invoice.created_at = subscription.updated_at = inDays(-0.01);
		bear().addInvoice({ customer, total: 25_000, description: 'Workshop' });
		expect((await overview(customer)).details).toMatchObject({
			standing: 'past_due',
			owed: '79.00',
			payLink: expect.stringContaining(invoice.id),
		});
	});

	test("a trial's invoice, and one that Stripe has collected, are not owed", async () => {
		bear().clock = () => inDays(-60).getTime();
		const withTrial = bear().addPlan({ has_trial: true, trial_length_days: 90 });
		const { customer } = bear().subscribe({ plan: withTrial });
		bear().clock = () => inDays(-50).getTime();
		bear().stripe.chargeOnce({ customer, amount: 25_000 });
		expect(customer.owns.invoices.map(({ paid }) => paid)).toEqual([false, false]);
		expect((await overview(customer)).details).toMatchObject({
			standing: 'trialing',
			owed: '0.00',
			totalPaid: '250.00',
		});
	});

	test.each([
		['cancelling', '79.00', [-5]],
		['former', '0.00', [-65]],
		[null, '0.00', []],
	])('an end in Stripe Billing is dated by the last payment: %s', async (standing, value, days) => {
		const { customer } = bear().addSubscription({
			stripe: true,
			status: 'pending_cancel',
			created_at: inDays(-370),
			updated_at: inDays(-370),
			valid_until: inDays(-340),
		});
		for (const ago of days) bear().addPayment({ customer, created_at: inDays(ago) });
		expect(await overview(customer)).toMatchObject({
			amount: { decimal: value },
			details: { standing },
		});
	});

	test('someone who never subscribed is worth 0 in no currency', async () => {
		expect(await overview(bear().addCustomer())).toMatchObject({
			subscription: { id: null },
			amount: { value: 0, currency: null },
			details: { standing: 'none', plans: null, lastPaymentAt: null, nextRenewalAt: null },
			warnings: [],
		});
	});

	test('a metered price is left out and told', async () => {
		const { customer } = bear().addSubscription();
		bear().addSubscription({ customer, plan: plan('Calls', { amount: 2, usage: true }) });
		expect(await overview(customer)).toMatchObject({
			summary: expect.stringContaining('at least 79.00 EUR'),
			details: { plans: 'Studio, Calls', notCounted: 1 },
			warnings: [expect.stringMatching(/^1 subscription is left out/)],
		});
	});

	test('two currencies are not added up', async () => {
		const { customer } = bear().addSubscription();
		bear().addPayment({ customer, amount: 12_000, currency: 'JPY' });
		expect(await overview(customer)).toMatchObject({
			amount: { value: null },
			details: { standing: 'paying', owed: null, totalPaid: null },
			warnings: [expect.stringContaining('EUR and JPY')],
		});
	});

	test('an unknown customer is an error that says so', async () => {
		await expect(overview({ id: bear().newId() })).rejects.toThrow(/no customer with this ID/);
	});
});
