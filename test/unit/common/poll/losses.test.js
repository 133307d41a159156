// Whatever n8n does to a poll's execution or memory, an event comes out once, or the user is told.
const { chainTrigger } = require('../../../support/chain-host');
const { useClock } = require('../../../support/clock');
const { counterHost } = require('../../../support/counter');
const { inDays, published } = require('../../../support/list-polls');
const { PRODUCTS } = require('../../../support/polled-products');
const { store } = require('../../../support/store');
const { startRpc } = require('../../../../dev/stand-ins/rpc');
const { useStandIn } = require('../../../support/use-stand-in');

const clock = useClock();

async function counter(how) {
	const host = counterHost(how);
	const trigger = host.add();
	await host.flow.publish();
	async function pollFor(minutes) {
		for (let minute = 0; minute < minutes; minute++) {
			clock.pass(1);
			await trigger.poll();
		}
	}
	/** One more event, and one poll. */
	async function next(options) {
		host.service.count++;
		await trigger.poll(options);
	}
	return { ...host, trigger, pollFor, next };
}

describe.each([{}, { durable: true }])('executions that fail before any node runs, %j', (how) => {
	test('lose no event, also across a restart, and are tried less and less often', async () => {
		const { trigger, flow, pollFor, next } = await counter(how);
		await next();
		flow.failsEarly = true;
		await next();
		await next();
		await pollFor(60);
		expect(trigger.executions.length).toBeLessThan(14);
		await flow.restart();
		await pollFor(3);
		flow.failsEarly = false;
		await pollFor(15);
		expect(trigger.numbers()).toEqual([1, 2, 3]);
		expect(await trigger.poll()).toBeNull();
	});

	test("lose no event if they are the process's first", async () => {
		const { trigger, flow, pollFor, next } = await counter(how);
		flow.failsEarly = true;
		await next();
		await next();
		flow.failsEarly = false;
		await pollFor(3);
		expect(trigger.numbers()).toEqual([1, 2]);
	});
});

test('in queue mode no event is sent twice, and empty executions soon become rare', async () => {
	const { trigger, pollFor, next } = await counter({ queue: true });
	await next();
	await pollFor(300);
	const sent = trigger.executions.map(([[{ json }]]) => json.deliveries.length);
	expect(sent).toEqual([1, 0, 0, 0, 0]);
});

describe('a retry from the trigger', () => {
	const retried = async (trigger, stored) =>
		(await trigger.retry(stored)).flat().map(({ raw }) => raw.number);

	test('gives what its execution gave, and not the batch that was sent again with it', async () => {
		const { trigger, service, flow, next } = await counter();
		await next();
		service.count++;
		await flow.restart();
		const [first, afterRestart] = trigger.executions;
		expect(afterRestart[0][0].json.deliveries).toHaveLength(2);
		for (let tries = 0; tries < 2; tries++) {
			expect(await retried(trigger, afterRestart)).toEqual([2]);
			expect(await retried(trigger, first)).toEqual([1]);
		}
	});

	test('of an execution that never began gives its events, unless another has given them', async () => {
		const { trigger, flow, next } = await counter();
		flow.failsEarly = true;
		await next();
		flow.failsEarly = false;
		await flow.restart();
		flow.failsEarly = true;
		await next();
		const [overtaken, , last] = trigger.executions;
		expect([await retried(trigger, overtaken), await retried(trigger, last)]).toEqual([[], [2]]);
		flow.failsEarly = false;
		await trigger.poll();
		expect(trigger.numbers()).toEqual([1]);
	});

	test("gives its events with a warning while n8n's store fails", async () => {
		const { trigger, next } = await counter();
		await next();
		store.failing = true;
		const [items] = await trigger
			.retry(trigger.executions[0])
			.finally(() => (store.failing = false));
		expect(items).toMatchObject([{ warnings: [expect.stringContaining('may have come before')] }]);
	});
});

/** Another node saves its own copy of the static data, which lacks the trigger's. */
async function eraseAndRestart(flow) {
	flow.saved = { 'node:RSS Feed Trigger': { lastItemDate: '2026-06-18' } };
	await flow.restart();
}

test.each([{}, { durable: true }])('an erased memory is told once, %j', async (how) => {
	const { trigger, flow } = await counter(how);
	const poll = () => trigger.poll().catch(() => {});
	await eraseAndRestart(flow);
	await poll();
	await poll();
	await poll();
	await flow.restart();
	await poll();
	expect(trigger.failures).toEqual([expect.stringContaining('memory erased')]);
});

test('an erased memory is told even if n8n restarts first, and the API is away', async () => {
	const { trigger, flow, service } = await counter();
	service.fault = { message: 'Away' };
	await eraseAndRestart(flow);
	await flow.restart();
	await expect(trigger.poll()).rejects.toThrow('memory erased');
});

describe.each(PRODUCTS)('$label', ({ type, start, pay, paymentOf, disable, enable }) => {
	const api = useStandIn(start);

	test('an erased memory names Since, which gives the missing payment and no other', async () => {
		const trigger = await published(type, api(), ['payment.received']);
		const made = [pay(api())];
		await trigger.next();
		made.push(pay(api()));
		clock.pass(5);
		await eraseAndRestart(trigger.flow);
		await expect(trigger.poll()).rejects.toThrow(/memory erased.*Since/);
		await trigger.select(['payment.received'], { since: inDays(-1).toISOString() });
		expect(trigger.items.map(paymentOf)).toEqual(made);
	});

	test('after each erasure, a customer who is disabled again comes out', async () => {
		const customer = api().addCustomer();
		const trigger = await published(type, api(), ['customer.disabled']);
		for (let round = 0; round < 3; round++) {
			disable(api(), customer);
			await trigger.next();
			enable(api(), customer);
			clock.pass(5);
			await eraseAndRestart(trigger.flow);
			await expect(trigger.poll()).rejects.toThrow('memory erased');
		}
		expect(new Set(trigger.items.map(({ id }) => id)).size).toBe(3);
	});

	test('a payment whose execution failed early outlasts idle polls and restarts', async () => {
		const trigger = await published(type, api(), ['payment.received']);
		trigger.flow.failsEarly = true;
		const payment = pay(api());
		for (let restarts = 0; restarts < 2; restarts++) {
			await trigger.poll();
			clock.pass(1);
			await trigger.poll();
			trigger.flow.failsEarly = restarts === 0;
			await trigger.flow.restart();
		}
		expect(trigger.items.map(paymentOf)).toEqual([payment]);
	});
});

describe('the Cask Chain Trigger', () => {
	const rpc = useStandIn(startRpc);

	test('names Start Block when its memory is erased', async () => {
		const trigger = await chainTrigger(rpc());
		await eraseAndRestart(trigger.flow);
		await expect(trigger.poll()).rejects.toThrow(/memory erased.*Start Block/);
	});

	test('gives the events of an execution that failed early', async () => {
		const trigger = await chainTrigger(rpc(), { startBlock: 60 }, { publish: false });
		trigger.flow.failsEarly = true;
		await trigger.flow.publish();
		trigger.flow.failsEarly = false;
		await trigger.polls(3, () => clock.pass(1));
		const { items } = await chainTrigger(rpc(), { startBlock: 60 });
		expect(items.length).toBeGreaterThan(0);
		expect(trigger.items.map(({ id }) => id)).toEqual(items.map(({ id }) => id));
	});
});
