const { inDays, published } = require('../../../support/list-polls');
const { startServicebot } = require('../../../../dev/stand-ins/servicebot');
const { startTables } = require('../../../../dev/stand-ins/tables');
const { useStandIn } = require('../../../support/use-stand-in');

const TYPE = 'servicebotPollingTrigger';
const bot = useStandIn(() => startServicebot({ empty: true }));
const api = useStandIn(startTables);
const EVENTS = ['invoice.created', 'payment.received', 'payment.refunded'];

test('an imported customer who has paid for four months gives no invoice and no payment', async () => {
	const trigger = await published(TYPE, bot(), EVENTS);
	bot().importCustomer({ months: 4 });
	const isOld = ({ raw }) => raw.date * 1000 < inDays(-2);
	expect(
		bot()
			.records.invoices.all()
			.filter((raw) => isOld({ raw })).length,
	).toBeGreaterThan(2);
	expect((await trigger.next()).filter(isOld)).toEqual([]);
});

describe('an invoice of last month', () => {
	const { replies } = require('../../../fixtures/released/list-memory.json').triggers[1];
	const refunded = replies['/invoices'].find(({ invoice_id: id }) => id === 'in_1');
	const date = Math.floor(inDays(-30) / 1000);
	const invoice = (paid, refunds = []) => ({
		...refunded,
		date,
		paid,
		references: {
			...refunded.references,
			transactions: [
				{
					charge_id: 'ch_1',
					amount: 2400,
					status: paid ? 'succeeded' : 'failed',
					refunds: { data: refunds },
				},
			],
		},
	});
	const serve = (...invoices) => (api().tables = { ...replies, '/invoices': invoices });

	test('that was open at publishing gives its payment, also after a restart', async () => {
		serve(invoice(false));
		const trigger = await published(TYPE, api(), EVENTS);
		serve(invoice(true));
		await trigger.flow.restart();
		expect(trigger.items.map(({ type }) => type)).toEqual(['payment.received']);
	});

	test('gives its payment although an older release had not noted it as open', async () => {
		serve();
		const trigger = await published(TYPE, api(), ['payment.received']);
		delete trigger.saved().memory.lists.invoices.notedOpen;
		serve(invoice(true));
		await trigger.flow.restart();
		expect(trigger.items).toHaveLength(1);
	});

	test('that is imported gives no old refund, but a new one', async () => {
		serve();
		const trigger = await published(TYPE, api(), EVENTS);
		const old = { id: 're_old', amount: 100, status: 'succeeded', created: date };
		serve(invoice(true, [old]));
		expect(await trigger.types()).toEqual([]);
		serve(invoice(true, [{ ...old, id: 're_new', created: Math.floor(Date.now() / 1000) }, old]));
		expect(await trigger.types()).toEqual(['payment.refunded']);
	});
});
