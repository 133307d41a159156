const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');

const billaBear = (amount, currency) =>
	host('billaBearTrigger', { options: { currency } }).item(
		body('billabear', 'payment_received', { amount }),
	);

test.each([
	[4900, 'EUR', '49.00'],
	[5, ' usd ', '0.05'],
	[-1999, 'GBP', '-19.99'],
	[0, 'EUR', '0.00'],
	[4900, 'JPY', '4900'],
	[4900, 'KWD', '4.900'],
	[4900, 'CLF', '0.4900'],
	[4900, 'ISK', '4900'],
	// `Intl` gives no decimals for these three.
	[4900, 'IQD', '4.900'],
	[4900, 'IDR', '49.00'],
	[4900, 'MGA', '49.00'],
])('%d minor units of %s are %s by ISO 4217', async (minor, currency, decimal) => {
	expect((await billaBear(minor, currency)).amount).toEqual({
		kind: 'payment',
		value: Number(decimal),
		decimal,
		minor: String(minor),
		currency: currency.trim().toUpperCase(),
	});
});

test.each([
	['isk', '49.00'],
	['ugx', '49.00'],
	['mga', '4900'],
	['jpy', '4900'],
	['huf', '49.00'],
	['bhd', '4.900'],
])("4900 of Stripe's %s are %s", async (currency, decimal) => {
	const sent = body('servicebot', 'post_provision', {
		'event_data.instance.payment_plan.amount': 4900,
		'event_data.instance.payment_plan.currency': currency,
	});
	expect((await host('servicebotTrigger').item(sent)).amount).toMatchObject({
		decimal,
		currency: currency.toUpperCase(),
	});
});

test.each(['', 'EURO'])(
	'the currency "%s" leaves minor units, and a warning that names the option',
	async (currency) => {
		const { amount, warnings, summary } = await billaBear(4900, currency);
		expect(amount).toEqual({
			kind: 'payment',
			value: null,
			decimal: null,
			minor: '4900',
			currency: null,
		});
		expect(warnings).toEqual([expect.stringContaining('Currency option')]);
		expect(summary).toBe('Payment received from ines.duarte@example.com');
	},
);

test.each([
	['2.45', '2.45'],
	['-100.0', '-100.00'],
	['0.00125', '0.00125'],
	['1e-7', '0.0000001'],
	['"10.50"', '10.50'],
	['12345678901234567.89', '12345678901234567.89'],
])("JeraSoft's %s is %s, never rounded", async (literal, decimal) => {
	const sent = JSON.stringify(
		body('jerasoft', 'accounting.charges.create', { 'data.amount': 'X' }),
	).replace('"X"', literal);
	const { amount } = await host('jeraSoftTrigger', { options: { currency: 'USD' } }).item(sent);
	expect(amount).toEqual({
		kind: 'charge',
		value: Number(decimal),
		decimal,
		minor: null,
		currency: 'USD',
	});
});

test.each([
	['billaBearTrigger', body('billabear', 'payment_received'), '79.00'],
	['upzeloTrigger', body('upzelo', 'subscription.discount'), '5.00'],
	['jeraSoftTrigger', body('jerasoft', 'accounting.payments.create'), '250.00'],
])(
	"%s takes the credential's currency, unless the option names another",
	async (type, sent, decimal) => {
		const itemWith = (currency) =>
			host(type, { options: { currency } }, { currency: ' chf ' }).item(sent);
		expect(await itemWith('')).toMatchObject({
			summary: expect.stringContaining(`${decimal} CHF`),
			warnings: [],
		});
		expect((await itemWith('GBP')).amount.currency).toBe('GBP');
	},
);
