const { billerOf } = require('../../../../dist/nodes/BillaBear/api/periods');
const { readSubscription } = require('../../../../dist/nodes/BillaBear/api/subscriptions');
const { Fields } = require('../../../../dist/nodes/common/data/fields');
const { useBillaBear } = require('../../../support/billabear-actions');

const { bear } = useBillaBear();
beforeEach(() => (bear().clock = () => Date.parse('2027-01-10T09:30:00Z')));

const sent = (subscription, warnings) =>
	new Fields(JSON.parse(JSON.stringify(bear().shapes.subscription(subscription))), warnings);
const biller = (subscription) => billerOf(sent(subscription), bear().clock());

function read(subscription, runningAt) {
	const warnings = [];
	const facts = readSubscription(
		sent(subscription, warnings),
		bear().now().toISOString(),
		runningAt,
	);
	return { ...facts.subscription, warnings };
}

test('who bills an imported subscription shows at its first renewal', () => {
	const subscriptions = [
		bear().addSubscription(),
		bear().addSubscription({ stripe: true }),
		bear().importSubscription(),
		bear().importSubscription({ stillInStripe: true }),
	];
	expect(subscriptions.map(biller)).toEqual(['billabear', 'stripe', null, null]);
	subscriptions[3].startedInStripe = true;
	bear().passDays(50);
	expect(subscriptions.map(biller)).toEqual(['billabear', 'stripe', 'billabear', 'stripe']);
});

test('an end in Stripe Billing is that of the period in which it was booked', () => {
	const subscription = bear().addSubscription({ stripe: true });
	bear().passDays(64);
	bear().cancel(subscription);
	const bookedAt = bear().now().toISOString();
	const cancelsAt = '2027-04-10T09:30:00.000Z';
	expect(read(subscription, bookedAt)).toMatchObject({ status: 'cancelling', cancelsAt });
	expect(read(subscription)).toMatchObject({
		status: 'cancelling',
		cancelsAt: null,
		warnings: [expect.stringMatching(/may have ended/)],
	});
	bear().passDays(27);
	expect(read(subscription, bookedAt)).toMatchObject({ status: 'cancelled', cancelsAt });
});

test("an imported subscription that BillaBear renewed ends on BillaBear's date", () => {
	const subscription = bear().importSubscription();
	bear().passDays(15);
	bear().cancel(subscription);
	bear().passDays(40);
	expect(read(subscription)).toMatchObject({
		status: 'cancelled',
		cancelsAt: '2027-02-20T16:42:00.000Z',
	});
});

test('an end on a chosen date is not rolled forward', () => {
	const subscription = bear().addSubscription({ stripe: true });
	bear().cancel(subscription, { when: 'specific-date', date: '2027-01-20' });
	bear().passDays(15);
	expect(read(subscription).status).toBe('cancelled');
});

test('a cycle that began on the 31st ends on the 31st, although its date in BillaBear is the 28th', () => {
	bear().clock = () => Date.parse('2027-01-31T09:30:00Z');
	const subscription = bear().addSubscription({ stripe: true });
	bear().passDays(35);
	bear().cancel(subscription);
	expect(read(subscription, bear().now().toISOString()).cancelsAt).toBe('2027-03-31T09:30:00.000Z');
});
