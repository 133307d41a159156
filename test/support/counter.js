// The smallest polling trigger that can be built on common/poll: its events are 1, 2, 3 and so on.
const { pollHost } = require('./poll-host');

const DIST = '../../dist/nodes';

function counterType(service) {
	const { ApiError } = require(`${DIST}/common/api/errors`);
	const { outputPolled } = require(`${DIST}/common/poll/execute`);
	const { poll } = require(`${DIST}/common/poll/poll`);
	const { CaskChainTrigger } = require(`${DIST}/Cask/CaskChainTrigger.node`);

	const deliveryOf = (number, sample = false) => ({
		...{ id: `cask:${number}`, event: 'Counted', name: 'Counted', repeat: 'drop', sample },
		...{ receivedAt: new Date().toISOString(), testMode: null, warnings: [] },
		...{ body: { number }, found: {} },
	});
	const errorOf = (fault) => fault && new ApiError(fault.message, fault.kind);

	async function read(round) {
		const { count, fault, isPartial, gate } = service;
		service.rounds.push(round);
		await gate;
		if (fault && !isPartial) throw errorOf(fault);
		const start = round.settings.options.startBlock ?? null;
		const goesOn = round.state?.start === start;
		const seen = goesOn ? round.state.seen : (start ?? count + 1) - 1;
		const last = Math.min(count, seen + 1_000);
		return {
			deliveries: Array.from({ length: last - seen }, (_, index) => deliveryOf(seen + index + 1)),
			state: { start, seen: last, polls: (round.state?.polls ?? 0) + 1 },
			undo: seen,
			mustSave: !goesOn || service.save,
			fault: errorOf(fault),
		};
	}

	const poller = {
		...{ id: 'cask', label: 'Counter', credential: 'caskChainApi', startOption: 'startBlock' },
		events: new Map([['Counted', { type: 'payment.received', summary: () => 'Counted' }]]),
		normalize: () => ({}),
		refillAdvice: 'Set Start Block.',
		read,
		rewind: (state, seen) => ({ ...state, seen }),
		migrate: ({ seen }) => (seen === undefined ? null : { start: null, seen }),
		samples: () => [deliveryOf(0, true)],
		async newest() {
			if (service.fault) throw errorOf(service.fault);
			return service.count === 0 ? [] : [deliveryOf(service.count)];
		},
	};
	return {
		description: new CaskChainTrigger().description,
		poll() {
			return poll(this, poller);
		},
		execute() {
			return outputPolled(this, poller);
		},
	};
}

/** A workflow to `add` counters to, and the `service` that they read. `how` is for `pollHost`. */
function counterHost(how) {
	const service = { count: 0, save: false, rounds: [] };
	const types = () => {
		let type;
		jest.isolateModules(() => void (type = counterType(service)));
		return new Map([['counter', type]]);
	};
	const flow = pollHost({ ...how, types });

	function add(parameters = {}, settings = {}) {
		const trigger = flow.add('counter', parameters, {}, settings);
		return Object.assign(trigger, { numbers: () => trigger.items.map(({ raw }) => raw.number) });
	}

	/** Begins a poll that stays under way until the returned function is called, which gives its end. */
	async function beginPoll(trigger) {
		let release;
		const before = service.rounds.length;
		service.gate = new Promise((resolve) => (release = resolve));
		const polled = trigger.poll();
		while (service.rounds.length === before) await new Promise(setImmediate);
		service.gate = undefined;
		return () => (release(), polled);
	}

	return { add, beginPoll, flow, service };
}

module.exports = { counterHost };
