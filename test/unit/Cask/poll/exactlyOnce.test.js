// For any order of events, faults, edits and restarts: once the faults end, each event has come out
// once and in order. PROPERTY_SEED and PROPERTY_RUNS try other histories.
const fc = require('fast-check');
const { chainTrigger } = require('../../../support/chain-host');
const { useClock } = require('../../../support/clock');
const { startMemoryChain } = require('../../../../dev/stand-ins/memory-chain');
const { CAPS, PASSING, REPLIES } = require('../../../../dev/stand-ins/rpc-replies');

const clock = useClock();
const RUNS = {
	seed: Number(process.env.PROPERTY_SEED ?? 1),
	numRuns: Number(process.env.PROPERTY_RUNS ?? 15),
	endOnFailure: true,
};

const step = (kind, fields = {}) => fc.record({ kind: fc.constant(kind), ...fields });
const upTo = (max) => fc.integer({ min: 1, max });
/** Which calls a fault meets, over and over. */
const pattern = fc.array(fc.boolean(), { minLength: 1, maxLength: 7 });

const silentLag = step('lag', { lag: fc.integer({ min: 5, max: 60 }) });
const fault = fc.oneof(
	{ weight: 3, arbitrary: silentLag },
	step('cap', { cap: fc.constantFrom(...Object.values(CAPS)) }),
	step('lag', { lag: upTo(120), tellsOfLag: fc.boolean() }),
	// Where calls reach replicas at random, the pack allows for five blocks.
	step('replicas', { lag: upTo(5), tellsOfLag: fc.boolean(), pattern }),
	step('errors', { reply: fc.constantFrom(...Object.values(PASSING), REPLIES.quota), pattern }),
	step('prune', { depth: upTo(20), reply: fc.constantFrom(undefined, REPLIES.archiveOnly) }),
	step('receipts', { isNull: fc.boolean() }),
	step('stall'),
	step('recover'),
);
const emit = step('emit', { name: fc.constantFrom('renew', 'renewTwo', 'pause') });
const mine = step('mine', { blocks: upTo(40) });
const poll = step('poll', { kill: fc.constantFrom(false, false, false, true, 'beforeSave') });
const edit = fc.oneof(...['rename', 'provider', 'url', 'restart'].map((kind) => step(kind)));
/** Single steps seldom put an event under a fault while a poll looks, so this does. */
const episode = fc.tuple(
	step('recover'),
	emit,
	step('mine', { blocks: upTo(4) }),
	fault,
	poll,
	poll,
);
const single = fc.tuple(fc.oneof(emit, mine, poll, fault, edit));
const history = fc
	.array(fc.oneof({ weight: 3, arbitrary: single }, { weight: 1, arbitrary: episode }), {
		minLength: 12,
		maxLength: 24,
		size: 'max',
	})
	.map((steps) => steps.flat());
const setup = fc.record({
	options: fc.record(
		{ confirmations: fc.nat(3), keepDuplicates: fc.boolean(), maxBlockRange: upTo(300) },
		{ requiredKeys: [] },
	),
	how: fc.record({ durable: fc.boolean(), queue: fc.boolean() }),
});

function inTurn(choices) {
	let calls = 0;
	return () => choices[calls++ % choices.length];
}

function actions(chain, trigger, emitted) {
	const set = (habits) => Object.assign(chain.habits, habits);
	let edits = 0;
	return {
		async emit({ name }) {
			await chain.emit(name, emitted.length + 1);
			emitted.push(emitted.length + 1);
			if (name === 'renewTwo') emitted.push(emitted.length + 1);
		},
		mine: ({ blocks }) => chain.mine(blocks),
		async poll({ kill }) {
			clock.pass(1);
			await trigger.poll({ kill }).catch(() => {});
		},
		cap: ({ cap }) => set({ cap }),
		lag: ({ lag, tellsOfLag }) => set({ lag, tellsOfLag, reachesLaggard: undefined }),
		replicas: ({ lag, tellsOfLag, pattern }) =>
			set({ lag, tellsOfLag, reachesLaggard: inTurn(pattern) }),
		errors: ({ reply, pattern }) => chain.spoil(inTurn(pattern), reply),
		prune: async ({ depth, reply }) =>
			set({ oldest: (await chain.head()) - depth, prunedReply: reply }),
		receipts: ({ isNull }) =>
			set({ receipt: (receipt) => (isNull ? null : { ...receipt, logs: [] }) }),
		stall: async () => set({ finalized: await chain.head() }),
		recover() {
			chain.recover();
			chain.habits = {};
		},
		rename: () => trigger.edit({ name: `Renamed ${++edits}` }),
		provider: () =>
			(trigger.credential.providerAddresses += `,0x${String(++edits).padStart(40, '0')}`),
		url: () => (trigger.credential.rpcUrl = `${chain.url}/?key=${++edits}`),
		restart: () => trigger.flow.restart(),
	};
}

async function play({ options, how }, steps) {
	const chain = await startMemoryChain();
	try {
		const [trigger, emitted] = [await chainTrigger(chain, options, how), []];
		const act = actions(chain, trigger, emitted);
		for (const each of steps) await act[each.kind](each);
		act.recover();
		await trigger.polls(4, () => chain.mine(3));
		expect(trigger.numbers()).toEqual(emitted);
		const isWhole = ({ amount, occurredAt }) => amount.decimal === '19.99' && occurredAt !== null;
		expect(trigger.items.filter((item) => !isWhole(item) && item.warnings.length === 0)).toEqual(
			[],
		);
	} finally {
		await chain.close();
	}
}

test('each event comes out exactly once, in order', () =>
	fc.assert(fc.asyncProperty(setup, history, play), RUNS));

test('an event that a pruned node and then a lagging one have both hidden comes out', async () => {
	const [renew, recover, poll] = [
		{ kind: 'emit', name: 'renew' },
		{ kind: 'recover' },
		{ kind: 'poll' },
	];
	const mine = (blocks) => ({ kind: 'mine', blocks });
	const restart = { kind: 'restart' };
	const pruned = [renew, mine(2), { kind: 'prune', depth: 1 }, restart, poll, poll];
	const lagging = [recover, mine(8), { kind: 'lag', lag: 30 }];
	for (const before of [[], [poll]]) {
		for (const next of [poll, restart]) {
			const steps = [...before, ...pruned, ...lagging, next, poll];
			await play({ options: { maxBlockRange: 15 }, how: {} }, steps);
		}
	}
});
