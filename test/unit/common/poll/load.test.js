const { intervalAdvice } = require('../../../../dist/nodes/common/poll/load');
const { useClock } = require('../../../support/clock');
const { pollHost } = require('../../../support/poll-host');
const { PRODUCTS } = require('../../../support/polled-products');
const { useStandIn } = require('../../../support/use-stand-in');

const clock = useClock();
const everyMinutes = (value) => ({ mode: 'everyX', unit: 'minutes', value });
const cron = (cronExpression) => ({ mode: 'custom', cronExpression });

test.each([
	[[{ mode: 'everyMinute' }], 6, null],
	[[{ mode: 'everyMinute' }], 7, 'every 2 minutes'],
	[[], 25, 'every 5 minutes'],
	[[everyMinutes(5)], 25, null],
	[[everyMinutes(5)], 40, 'every 10 minutes'],
	[[everyMinutes(5), everyMinutes(5)], 25, 'every 5 minutes'],
	[[{ mode: 'everyHour', minute: 0 }], 120, null],
	[[{ mode: 'everyX', unit: 'hours', value: 2 }], 120, null],
	[[cron('0 * * * * *')], 7, 'every 2 minutes'],
	[[cron('*/2 * * * *')], 11, null],
	[[cron('0 0-30/2,45 9-17 * * 1-5')], 25, 'every 5 minutes'],
	[[cron('0 15 * * * *')], 120, null],
])('the Poll Times %j with a poll of %i s get the advice %s', (item, seconds, expected) => {
	const context = { getNode: () => ({ parameters: { pollTimes: { item } } }) };
	const advice = intervalAdvice(context, 'BillaBear', seconds * 1000);
	expect(advice && advice.match(/every \d+ minutes/)[0]).toBe(expected);
});

describe.each(PRODUCTS)('$label', ({ label, type, start, pay }) => {
	const api = useStandIn(start);
	const ADVICE = new RegExp(`keeps ${label} busy .* poll every 5 minutes`);

	async function published() {
		pay(api());
		const flow = pollHost();
		const trigger = flow.add(type, { useSample: false }, api().credential);
		await flow.publish();
		return trigger;
	}

	/** The list takes this long by the poll's own clock. */
	function slowDown(seconds) {
		api().override = ({ path }) =>
			void (/payment$|invoices$/.test(path) && clock.pass(seconds / 60));
	}

	test('a slow list is told in the test, and once in the log', async () => {
		const trigger = await published();
		slowDown(19);
		await trigger.test();
		expect(trigger.hints).toContainEqual(expect.stringMatching(ADVICE));
		for (let polls = 0; polls < 5; polls++) await trigger.poll();
		expect(trigger.logged).toEqual([expect.stringMatching(ADVICE)]);
	});

	test('one slow poll among quick ones is not', async () => {
		const trigger = await published();
		for (const seconds of [19, 0, 0]) {
			slowDown(seconds);
			await trigger.poll();
		}
		expect(trigger.logged).toEqual([]);
	});
});
