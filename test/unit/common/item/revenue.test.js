// Random businesses go through the real nodes. The expected sums are worked out here, apart from
// the pack's arithmetic: every monthly value is a whole number of the same tiny part of a minor unit.
const fc = require('fast-check');
const { startBillaBear } = require('../../../../dev/stand-ins/billabear');
const { startServicebot } = require('../../../../dev/stand-ins/servicebot');
const { actionHost } = require('../../../support/action-host');

const SETTINGS = { seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns: 25 };
const DECIMALS = { JPY: 0, EUR: 2, KWD: 3 };
const TIMES_A_YEAR = { day: 365n, week: 52n, month: 12n, year: 1n };
const INTERVAL_COUNTS = [1, 2, 3, 7];
const PARTS = 12n * 2n * 3n * 7n;
const COUNTED = ['active', 'past_due', 'cancelling'];

const partsOf = ({ price, seats, interval, count }) =>
	(BigInt(price) * BigInt(seats) * TIMES_A_YEAR[interval] * PARTS) / (12n * BigInt(count));

function expectedSum(subscriptions, currency) {
	const parts = subscriptions.reduce((sum, each) => sum + partsOf(each), 0n);
	const minor = parts / PARTS + (2n * (parts % PARTS) >= PARTS ? 1n : 0n);
	const places = DECIMALS[currency];
	const digits = String(minor).padStart(places + 1, '0');
	return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

const PRODUCTS = {
	billaBear: {
		start: () => startBillaBear({ empty: true }),
		terms: {
			interval: fc.constantFrom('week', 'month', 'year'),
			count: fc.constant(1),
			seats: fc.integer({ min: 1, max: 500 }),
		},
		subscribe(bear, customer, currency, { price, seats, interval, status }) {
			const own = {
				past_due: 'overdue_payment_open',
				cancelling: 'pending_cancel',
				trialing: 'trial_active',
			};
			const plan = bear.addPlan({ prices: [{ amount: price, currency, schedule: interval }] });
			bear.addSubscription({ customer, plan, seat_number: seats, status: own[status] ?? status });
		},
	},
	servicebot: {
		start: () => startServicebot({ empty: true }),
		terms: {
			interval: fc.constantFrom(...Object.keys(TIMES_A_YEAR)),
			count: fc.constantFrom(...INTERVAL_COUNTS),
			seats: fc.constant(1),
		},
		subscribe(bot, customer, currency, { price, interval, count, status }) {
			const own = { cancelling: 'cancellation_pending', cancelled: 'cancelled' };
			const subscription = bot.addSubscription({
				customer,
				price: { amount: price, currency: currency.toLowerCase(), interval, interval_count: count },
				status: own[status] ?? 'running',
				trial_end: status === 'trialing' ? bot.seconds() + 86_400 : null,
			});
			if (status === 'past_due') bot.failPayment(bot.addInvoice({ subscription, total: 100 }));
		},
	},
};

function businesses(terms) {
	const subscription = fc.record({
		// Small prices often give exact halves, and large ones give sums that no float holds.
		price: fc.oneof(fc.nat(30), fc.nat(), fc.maxSafeNat()),
		status: fc.constantFrom('active', ...COUNTED, 'trialing', 'cancelled'),
		...terms,
	});
	const customer = fc.record({
		currency: fc.constantFrom(...Object.keys(DECIMALS)),
		subscriptions: fc.array(subscription, { minLength: 1, maxLength: 4 }),
	});
	return fc.array(customer, { minLength: 1, maxLength: 8 });
}

function checkCurrency(currency, customers, record) {
	const all = customers.flatMap(({ subscriptions }) => subscriptions);
	const withStatus = (statuses, list = all) =>
		list.filter(({ status }) => statuses.includes(status));
	if (withStatus([...COUNTED, 'trialing']).length === 0) return expect(record).toBeUndefined();
	expect(record).toMatchObject({
		amount: { decimal: expectedSum(withStatus(COUNTED), currency) },
		details: {
			subscriptions: withStatus(COUNTED).length,
			trials: withStatus(['trialing']).length,
			notCounted: 0,
			pastDue: expectedSum(withStatus(['past_due']), currency),
			cancelling: expectedSum(withStatus(['cancelling']), currency),
		},
	});

	let sumOfOverviews = 0n;
	for (const { subscriptions, overview } of customers) {
		expect(overview.amount.decimal).toBe(expectedSum(withStatus(COUNTED, subscriptions), currency));
		sumOfOverviews += BigInt(overview.amount.minor);
	}
	// Each overview, and the revenue itself, is off by at most half a minor unit.
	const difference = Math.abs(Number(sumOfOverviews - BigInt(record.amount.minor)));
	expect(difference).toBeLessThanOrEqual((customers.length + 1) / 2);
}

test.each(Object.entries(PRODUCTS))(
	"%s's revenue is the exact sum, rounded once, and agrees with the overviews",
	async (type, { start, terms, subscribe }) => {
		async function check(business) {
			const api = await start();
			const run = (parameters, input) => actionHost(type, parameters, api.credential).run(input);
			try {
				const ids = business.map(({ currency, subscriptions }) => {
					const customer = api.addCustomer();
					for (const each of subscriptions) subscribe(api, customer, currency, each);
					return { id: customer.id };
				});
				const records = await run({ resource: 'revenue', operation: 'get' });
				const overviews = await run(
					{ resource: 'customer', operation: 'getOverview', customerId: '={{ $json.id }}' },
					ids,
				);
				const customers = business.map((each, index) => ({ ...each, overview: overviews[index] }));
				for (const currency of Object.keys(DECIMALS)) {
					checkCurrency(
						currency,
						customers.filter((each) => each.currency === currency),
						records.find(({ amount }) => amount.currency === currency),
					);
				}
			} finally {
				await api.close();
			}
		}
		const yearly = { seats: 1, interval: 'year', count: 1, status: 'active' };
		// Half a minor unit a month, in each currency.
		const halves = Object.keys(DECIMALS).map((currency) => ({
			currency,
			subscriptions: [{ ...yearly, price: 6 }],
		}));
		await fc.assert(fc.asyncProperty(businesses(terms), check), {
			...SETTINGS,
			examples: [[halves]],
		});
	},
	120_000,
);
