// A memory as it was first released, with the replies that it was made from, and later ones.
const { fingerprint } = require('../../../../../dist/nodes/common/data/fingerprint');
const released = require('../../../../fixtures/released/list-memory.json');
const { useClock } = require('../../../../support/clock');
const { pollHost } = require('../../../../support/poll-host');
const { startTables } = require('../../../../../dev/stand-ins/tables');
const { useStandIn } = require('../../../../support/use-stand-in');

/** It appears 17 days after its date, which is before the baseline. So it now counts as imported. */
const IMPORTED = 'billabear:payment:30000000-0000-4000-8000-000000000003';
/** All Events has gained this kind. Its subscription becomes a paid one only in the later replies. */
const NEW_KIND =
	'billabear:subscription:20000000-0000-4000-8000-000000000002:subscription.renewing:1781946000';

const clock = useClock();
const api = useStandIn(startTables);

describe.each(released.triggers)('$type', ({ type, entry, ...history }) => {
	function upgraded(changes) {
		clock.pass((Date.parse(released.time) - Date.now()) / 60_000 + 1);
		const flow = pollHost();
		const trigger = flow.add(type, { events: ['*'] }, api().credential);
		// The stand-in has another address than the installation had.
		const memory = { ...entry.memory, scope: fingerprint(api().url), ...changes };
		flow.saved = { global: { [trigger.node.id]: { ...entry, memory } } };
		api().tables = history.replies;
		return { flow, trigger };
	}

	test('it hands over its last batch, knows every record, and finds what changes next', async () => {
		expect(entry.memory.scope).toBe(fingerprint(released.baseUrl));
		const { flow, trigger } = upgraded();
		await flow.publish();
		expect(trigger.items.map(({ id }) => id)).toEqual(history.lastBatch);
		api().tables = history.laterReplies;
		const ids = (await trigger.poll()).map(({ id }) => id);
		expect(ids.filter((id) => id !== NEW_KIND)).toEqual(
			history.laterEvents.filter((id) => id !== IMPORTED),
		);
		expect(ids.includes(NEW_KIND)).toBe(type === 'billaBearPollingTrigger');
	});

	test('a later format is refused, and left as it is', async () => {
		const { flow, trigger } = upgraded({ format: 2 });
		await expect(flow.publish()).rejects.toThrow('later release');
		expect(trigger.saved().memory.format).toBe(2);
	});
});
