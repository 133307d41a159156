const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');

const named = (name) => body('upzelo', 'subscription.discount', { 'data.customer.name': name });

test('the simplified output has its ten fields', async () => {
	const node = host('jeraSoftTrigger', { output: 'simplified', options: { currency: 'EUR' } });
	expect(Object.entries(await node.item(body('jerasoft', 'accounting.payments.create')))).toEqual([
		['id', expect.stringMatching(/^jerasoft:/)],
		['type', 'payment.received'],
		['time', '2026-06-18T09:41:07.532Z'],
		['testMode', null],
		['summary', 'Payment of 250.00 EUR received from client 214'],
		['customerId', '214'],
		['customerEmail', null],
		['customerName', null],
		['amount', 250],
		['currency', 'EUR'],
	]);
});

test.each(['=1+1', '+44 Ltd', '-x', '@SUM(A1)', '\t=1', ' =1'])(
	'the simplified output defuses %j, and the normalized one keeps it',
	async (name) => {
		expect(
			(await host('upzeloTrigger', { output: 'simplified' }).item(named(name))).customerName,
		).toBe(`'${name}`);
		expect((await host('upzeloTrigger').item(named(name))).customer.name).toBe(name);
	},
);

test('the raw output is the body alone', async () => {
	expect(await host('upzeloTrigger', { output: 'raw' }).item(named('A'))).toEqual(named('A'));
});
