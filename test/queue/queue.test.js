const { inParallel } = require('../../scripts/load');
const { startQueue } = require('../../scripts/queue');
const { EVERYTHING, allEvents, body, providers } = require('../support/bodies');
const { payment } = require('../support/recovery');
const { TYPES } = require('../support/types');
const { triggerFor, useN8n } = require('../support/use-n8n');

const n8n = useN8n({}, startQueue);

/** Makes each delivery an event of its own, and lets its item be told from the others. */
const numbered = (id, event, number) =>
	body(id, event, {
		number,
		id: `p${number}`,
		'customer.id': `c${number}`,
		'event_data.instance.id': number,
	});

test('1,000 mixed deliveries give exactly their 1,000 items, on both workers', async () => {
	const triggers = {};
	for (const { id } of providers)
		triggers[id] = await triggerFor(n8n, id, { parameters: EVERYTHING });
	const plan = Array.from({ length: 1000 }, (_, number) => allEvents[number % allEvents.length]);
	const statuses = await inParallel(plan.length, 8, async (number) => {
		const [id, event] = plan[number];
		return (await triggers[id].post(numbered(id, event, number))).status;
	});
	expect(new Set(statuses)).toEqual(new Set([200]));

	const items = [];
	for (const [id, trigger] of Object.entries(triggers)) {
		items.push(
			...(await trigger.items(plan.filter(([provider]) => provider === id).length, {
				timeout: 400_000,
			})),
		);
	}
	expect(items.map(({ raw, type }) => [raw.number, type]).sort(([a], [b]) => a - b)).toEqual(
		plan.map(([id, event], number) => [number, TYPES[id][event]]),
	);
	for (const worker of n8n.workers) expect(worker.log()).toMatch(/finished execution/);
});

test('across workers, a later repeat is dropped, and copies at once give at most an item per worker', async () => {
	const trigger = await triggerFor(n8n, 'billabear');
	for (let copy = 1; copy <= 6; copy++) {
		await trigger.post(payment('later'));
		expect(await trigger.items(copy)).toHaveLength(1);
	}
	await inParallel(20, 20, () => trigger.post(payment('at-once')));
	const atOnce = (await trigger.items(26)).length - 1;
	expect([1, 2]).toContain(atOnce);

	await inParallel(40, 40, (index) => trigger.post(payment(`p${index}`)));
	expect(await trigger.items(66)).toHaveLength(1 + atOnce + 40);
	await inParallel(40, 1, (index) => trigger.post(payment(`p${index}`)));
	const forgotten = (await trigger.items(106)).length - (1 + atOnce + 40);
	process.stderr.write(
		`Two workers: 20 copies at once gave ${atOnce} item(s); ${forgotten} of 40 events at once were forgotten.\n`,
	);
});
