const { useClock } = require('../../../support/clock');
const { published, times } = require('../../../support/list-polls');
const { ENDLESS, SILENCE } = require('../../../../dev/stand-ins/server');
const { startServicebot } = require('../../../../dev/stand-ins/servicebot');
const { useStandIn } = require('../../../support/use-stand-in');

const clock = useClock();
const bot = useStandIn(() => startServicebot({ empty: true }));
const watch = (events, how) => published('servicebotPollingTrigger', bot(), events, {}, how);
const paths = () => bot().requests.map(({ path }) => path.replace('/api/v1', ''));

test.each([{}, { durable: true }])(
	'an idle poll moves no table and does not log in: %j',
	async (how) => {
		bot().startTrial();
		const trigger = await watch(['*'], how);
		bot().renew(bot().subscribe());
		await trigger.next();
		bot().resetCounts();
		expect(await trigger.poll()).toBeNull();
		expect(paths().sort()).toEqual(['/invoices', '/service-instances', '/users']);
		expect(bot().bytesSent).toBe(0);
		expect(bot().logins).toBe(1);
	},
);

test('a token that has run out is renewed within the poll', async () => {
	const trigger = await watch(['payment.received']);
	bot().expireTokens();
	bot().addPayment();
	expect(await trigger.types()).toEqual(['payment.received']);
});

test.each([
	[2, ['/invoices', '/users/2', '/users/3']],
	[50, ['/invoices', '/users']],
])('the emails of %i payers cost few requests', async (count, expected) => {
	const trigger = await watch(['payment.received']);
	times(count, () => bot().addPayment());
	bot().resetCounts();
	const emails = (await trigger.next()).map(({ customer }) => customer.email);
	expect(emails).toEqual(times(count, (index) => `customer${index + 2}@example.com`));
	expect(paths().sort()).toEqual(expected);
});

test('a payment waits while its user cannot be read, and goes without one that is gone', async () => {
	const trigger = await watch(['payment.received']);
	const { user_id } = bot().addPayment();
	bot().fail({ path: /users/, times: Infinity });
	expect(await trigger.next()).toEqual([]);
	bot().recover();
	bot().records.users.remove(bot().records.users.get(user_id));
	expect(await trigger.next()).toMatchObject([
		{ customer: { id: String(user_id), email: null }, warnings: [expect.stringContaining('user')] },
	]);
});

test('a table that is too slow for publishing is read later, and a payment made meanwhile comes out', async () => {
	const [, renewal] = [bot().addPayment(), bot().addInvoice({ date: 1_700_000_000 })];
	// The login uses up nearly all the time that publishing has.
	bot().override = ({ method }) => (method === 'POST' ? void clock.pass(11 / 60) : SILENCE);
	const trigger = await watch(['payment.received']);
	bot().recover();
	bot().pay(renewal);
	expect(await trigger.next()).toMatchObject([{ details: { invoiceId: renewal.invoice_id } }]);
});

test('a table past the limit is refused', async () => {
	// A slow machine needs longer for 160 MiB than a poll may take, so no request times out here.
	const timeout = jest
		.spyOn(AbortSignal, 'timeout')
		.mockImplementation(() => new AbortController().signal);
	bot().fail({ path: '/invoices', reply: ENDLESS });
	await expect(watch(['payment.received']).finally(() => timeout.mockRestore())).rejects.toThrow(
		'list of invoices is larger than',
	);
});

test.each(['0.9', '0.11'])(
	'in %s no hash, token or card is in an item, an execution, the memory or the log',
	async (version) => {
		const api = await startServicebot({ version });
		const trigger = await published('servicebotPollingTrigger', api, ['*']);
		const subscription = api.subscribe();
		api.failPayment(api.addInvoice({ subscription }));
		api.suspend(subscription.own.customer);
		expect((await trigger.next().finally(api.close)).length).toBeGreaterThan(5);
		const token = api.requests.at(-1).headers.authorization.slice('JWT '.length);
		const kept = JSON.stringify([
			trigger.items,
			trigger.executions,
			trigger.saved(),
			trigger.logged,
		]);
		for (const secret of ['$2a$', 'tok_', 'last4', token, api.credential.password]) {
			expect(kept).not.toContain(secret);
		}
	},
);
