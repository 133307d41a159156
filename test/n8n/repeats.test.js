const { IS_N8N_1, waitFor } = require('../../dev/n8n');
const { body } = require('../../dev/bodies');
const { PAUSE, payment, postThrough, recover } = require('../support/recovery');
const { triggerFor, useN8n } = require('../support/use-n8n');

const n8n = useN8n();
const atOnce = (trigger, bodies) => Promise.all(bodies.map((sent) => trigger.post(sent)));

test('twenty copies at once give one item', async () => {
	const trigger = await triggerFor(n8n, 'billabear');
	await atOnce(trigger, Array(20).fill(payment('same')));
	expect(await trigger.items(20)).toHaveLength(1);
});

test('forty events at once are all remembered, across a restart', async () => {
	const trigger = await triggerFor(n8n, 'upzelo');
	const forty = (attempt) =>
		Array.from({ length: 40 }, (_, index) =>
			body('upzelo', 'flow.started', {
				'data.attempt': attempt,
				'data.customer.external_id': `cus_${index}`,
			}),
		);
	await atOnce(trigger, forty(1));
	expect(await trigger.items(40)).toHaveLength(40);
	await n8n.restart();
	await waitFor('the webhook', async () => (await trigger.post('')).status === 400);
	await atOnce(trigger, forty(2));
	expect(await trigger.items(80)).toHaveLength(40);
});

// n8n 1 answers before it has stored the execution, so this cannot hold there.
const fromN8n2 = IS_N8N_1 ? test.skip : test;

fromN8n2(
	'after kill -9 under load, every accepted delivery is an item or can be retried to one',
	async () => {
		const trigger = await triggerFor(n8n, 'billabear', { next: [PAUSE] });
		const accepted = await postThrough(trigger, { count: 150, after: 80, fault: n8n.kill });
		await n8n.start();
		const { ids, retried } = await recover(n8n, trigger);
		expect(accepted.length).toBeLessThan(150);
		expect(retried).toBeGreaterThan(0);
		expect(ids).toEqual(expect.arrayContaining(accepted));
	},
);
