// Parts of queue mode fail under load. What was answered with 200 must still give its item.
const { setTimeout: sleep } = require('node:timers/promises');
const { inParallel } = require('../../dev/load');
const { waitFor } = require('../../dev/n8n');
const { PAUSE, payment, postThrough, recover } = require('../support/recovery');
const { triggerFor, useQueue } = require('../support/use-n8n');

const n8n = useQueue();

const OUTAGE_MS = Number(process.env.OUTAGE_SECONDS ?? 15) * 1000;

const jobsIn = async (list) => Number(await n8n.redis.cli('LLEN', `bull:jobs:${list}`));

/** The steps of "After a crash" in docs/reference/hosting.md, up to the retries. */
async function revive(trigger) {
	const processes = [n8n.main, n8n.webhook, ...n8n.workers];
	// They exit by themselves when Redis stays away.
	const stopped = processes.filter(({ isRunning }) => !isRunning());
	await Promise.all(stopped.map(({ start }) => start()));
	await waitFor(
		'an empty queue',
		async () => !(await jobsIn('wait')) && !(await jobsIn('active')),
		{
			timeout: 240_000,
			interval: 1000,
		},
	);
	// Left alone, a worker can take half a minute to reconnect, and fails the retries until then.
	await Promise.all(processes.map(({ restart }) => restart()));
	await waitFor('the webhook', async () => (await trigger.post('')).status === 400);
}

test('after kill -9 of a worker, every accepted delivery is an item or can be retried to one', async () => {
	const trigger = await triggerFor(n8n, 'billabear', { next: [PAUSE] });
	const accepted = await postThrough(trigger, { count: 80, after: 50, fault: n8n.workers[0].kill });
	await n8n.redis.expireJobLocksIn(25);
	const { ids, retried } = await recover(n8n, trigger);
	await n8n.workers[0].start();
	expect([accepted.length, retried > 0]).toEqual([80, true]);
	expect(ids.sort()).toEqual(accepted.sort());
});

test.each([
	['PostgreSQL shuts down', 'postgres', 'halt'],
	['PostgreSQL crashes', 'postgres', 'crash'],
	['Redis shuts down', 'redis', 'halt'],
	['Redis crashes and forgets its jobs', 'redis', 'wipe'],
])(
	'when %s under load, no delivery is answered with 200 and then lost',
	async (what, name, how) => {
		const [trigger, late] = [
			await triggerFor(n8n, 'billabear', { next: [PAUSE] }),
			await triggerFor(n8n, 'billabear'),
		];
		await late.post(payment('before'));
		await late.items(1);

		let replies;
		async function fault() {
			await n8n[name][how]();
			// A reply that comes once the service is back may well be a 200.
			const postLate = (index) =>
				late.post(payment(`p${index}`), { timeout: OUTAGE_MS }).catch(() => null);
			[replies] = await Promise.all([inParallel(8, 8, postLate), sleep(OUTAGE_MS)]);
			await n8n[name].start();
		}
		const accepted = await postThrough(trigger, { count: 90, after: 50, fault, timeout: 5_000 });
		await revive(trigger);
		const { ids, retried } = await recover(n8n, trigger);
		process.stderr.write(`${what}: ${accepted.length} of 90 accepted, ${retried} retried.\n`);

		expect(accepted.length).toBeGreaterThanOrEqual(50);
		expect(ids).toEqual(expect.arrayContaining(accepted));
		expect(new Set(ids).size).toBe(ids.length);
		expect(replies.filter((reply) => reply?.status === 200)).toEqual([]);
	},
);
