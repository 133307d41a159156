const { useClock } = require('../../../support/clock');
const { inDays, published, times } = require('../../../support/list-polls');
const { startBillaBear } = require('../../../../dev/stand-ins/billabear');
const { useStandIn } = require('../../../support/use-stand-in');

const clock = useClock();
const bear = useStandIn(() => startBillaBear({ empty: true }));
const watch = (events, options) => published('billaBearPollingTrigger', bear(), events, options);
const paths = () => bear().requests.map(({ path }) => path.replace('/api/v1', ''));
const perCustomer = () => paths().filter((path) => path.startsWith('/customer/'));

async function counted(trigger) {
	bear().resetCounts();
	return await trigger.next();
}

/** Each request takes this long by the poll's own clock. */
function slowDown(seconds) {
	bear().override = () => void clock.pass(seconds / 60);
}

test.each([
	['payment.received', ['/payment']],
	['payment.refunded', ['/payment']],
	['customer.created', ['/customer']],
	['subscription.cancelled', ['/subscription']],
])('an idle poll for %s reads only its list', async (event, expected) => {
	bear().subscribe();
	await counted(await watch([event]));
	expect(paths()).toEqual(expected);
});

test('three lists share four lanes, and cost at most a tenth more than page by page', async () => {
	times(2000, () => bear().subscribe());
	const trigger = await watch(['payment.received', 'customer.created', 'subscription.renewed']);
	bear().latency = 100;
	await counted(trigger);
	expect(bear().peak).toBe(4);
	expect(paths().length).toBeLessThanOrEqual(66);
});

test('a long baseline goes on in the next polls, and a payment made meanwhile comes out', async () => {
	const customer = bear().addCustomer();
	times(3000, () => bear().addPayment({ customer, created_at: inDays(-1) }));
	slowDown(3);
	const trigger = await watch(['payment.received']);
	expect(paths().length).toBeLessThan(8);
	const made = times(20, () => bear().addPayment({ customer }).id);
	await trigger.next();
	await trigger.flow.restart();
	for (let polls = 0; polls < 7; polls++) await trigger.next();
	expect(trigger.items.map(({ raw }) => raw.id).sort()).toEqual(made.sort());
});

test('payments since a date come oldest first, also from a list that takes several polls', async () => {
	const customer = bear().addCustomer();
	const made = times(2500, (age) => bear().addPayment({ customer, created_at: inDays(-age - 1) }));
	slowDown(3);
	const trigger = await watch(['payment.received'], { since: inDays(-1500.5).toISOString() });
	for (let polls = 0; polls < 7; polls++) await trigger.next();
	const expected = made.slice(0, 1500).reverse();
	expect(trigger.items.map(({ raw }) => raw.id)).toEqual(expected.map(({ id }) => id));
});

describe("a subscription's customer, among 500", () => {
	let subscriptions;
	beforeEach(() => {
		subscriptions = times(500, () => bear().addSubscription({ created_at: inDays(-99) }));
	});
	const emailsOf = (items) => items.map(({ customer }) => customer.email);

	test('who is new is asked first', async () => {
		const trigger = await watch(['trial.started']);
		const { customer } = bear().startTrial();
		expect(emailsOf(await counted(trigger))).toEqual([customer.email]);
		expect(perCustomer()).toHaveLength(1);
	});

	test('who has just paid is asked next', async () => {
		const trigger = await watch(['subscription.created']);
		const { customer } = bear().subscribe({ customer: subscriptions[7].customer });
		expect(emailsOf(await counted(trigger))).toEqual([customer.email]);
		expect(perCustomer().length).toBeLessThanOrEqual(8);
	});

	test('who is any other is found within a budget, over polls, and only once', async () => {
		const trigger = await watch(['subscription.updated', 'payment.received']);
		const last = bear().records.customers.all().at(-1);
		const [subscription] = last.owns.subscriptions;
		subscription.seat_number = 2;
		bear().addPayment({ customer: subscriptions[0].customer });
		expect(await counted(trigger)).toMatchObject([{ type: 'payment.received' }]);
		expect(perCustomer()).toHaveLength(200);
		await trigger.next();
		await trigger.next();
		expect(emailsOf(trigger.items.slice(1))).toEqual([last.email]);

		await trigger.flow.restart();
		for (const each of subscriptions.slice(0, 50)) each.seat_number = 9;
		expect(emailsOf(await counted(trigger)).sort()).toEqual(
			emailsOf(subscriptions.slice(0, 50)).sort(),
		);
		expect(perCustomer()).toEqual([]);
	});

	test('who takes long to find does not hold back a payment, even with Max Items at 1', async () => {
		const trigger = await watch(['subscription.created', 'payment.received'], { maxItems: 1 });
		const customer = bear().records.customers.all().at(-1);
		bear().addSubscription({ customer, created_at: inDays(-5) });
		bear().addPayment({ customer: subscriptions[0].customer });
		expect(await trigger.types()).toEqual(['payment.received']);
	});

	test('who cannot be found does not hold the event back for ever', async () => {
		const trigger = await watch(['subscription.updated']);
		subscriptions[3].customer.owns.subscriptions.length = 0;
		subscriptions[3].seat_number = 2;
		for (let polls = 0; polls < 3; polls++) await trigger.next();
		expect(trigger.items).toMatchObject([
			{ customer: { id: null }, warnings: [expect.stringContaining('no customer')] },
		]);
	});
});

test('invoices are checked for a hundred customers a poll, round and round', async () => {
	const invoices = times(250, () => bear().addInvoice());
	times(5, (index) => (invoices[index].due_date = inDays(-1)));
	const trigger = await watch(['invoice.overdue']);
	expect(perCustomer()).toHaveLength(100);
	clock.pass(31 * 24 * 60);
	for (let polls = 0; polls < 6; polls++) await trigger.next();
	const expected = invoices.slice(5).map(({ id }) => id);
	expect(trigger.items.map(({ raw }) => raw.id).sort()).toEqual(expected.sort());
});

describe('a customer without an email', () => {
	test('is stepped over, told of, and not new once repaired', async () => {
		const spoiled = times(300, () => bear().addCustomer())[11];
		spoiled.email = null;
		const trigger = await watch(['customer.created']);
		const { id } = bear().addCustomer();
		expect(await counted(trigger)).toMatchObject([{ customer: { id } }]);
		expect(paths().length).toBeLessThan(15);
		expect(trigger.logged.at(-1)).toContain('without an email');
		spoiled.email = 'repaired@example.com';
		expect(await trigger.next()).toEqual([]);
	});

	test('gives their payment once repaired', async () => {
		times(30, () => bear().addPayment());
		const trigger = await watch(['payment.received']);
		const { id, customer } = bear().addPayment({ customer: bear().addCustomer({ email: null }) });
		expect(await trigger.next()).toEqual([]);
		customer.email = 'repaired@example.com';
		expect(await trigger.next()).toMatchObject([{ raw: { id } }]);
	});
});

test('a million payments are refused after a few pages', async () => {
	const step = 2n ** 128n / 1_000_000n;
	const idOf = (number) =>
		number
			.toString(16)
			.padStart(32, '0')
			.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
	bear().override = ({ query }) => {
		const after = BigInt(`0x${(query.get('last_key') ?? '0').replaceAll('-', '')}`);
		const data = times(100, (index) => ({ id: idOf(after + step * BigInt(index + 1)) }));
		return { body: { data, has_more: true } };
	};
	await expect(watch(['payment.received'])).rejects.toThrow('more than 500,000 payments');
	expect(paths().length).toBeLessThan(30);
});
