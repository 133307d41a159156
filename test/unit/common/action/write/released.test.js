// What aa27ef6 stored of its writes, in n8n's store and with an execution, keeps its force.
const { histories, operations } = require('../../../../fixtures/released/writes.json');
const { actionHost } = require('../../../../support/action-host');
const { useBillaBear } = require('../../../../support/billabear-actions');
const { store } = require('../../../../support/store');

const { bear, node } = useBillaBear();

/** The node of a stored history, with the keys that it had left. */
function restore(name, { version, parameters: edits } = {}) {
	const { parameters, tool, keys, origin, contextData } = structuredClone(histories[name]);
	bear().addPayment({ id: parameters.paymentId });
	const action = node('payment.refund', { ...parameters, ...edits }, { tool, version });
	store.rows.set(action.id, keys);
	return {
		action,
		retry: () => action.execution({ mode: 'retry', origin, contextData }),
		retryAfterCrash: () => action.execution({ mode: 'retry', origin }),
		resume: () => action.execution({ origin, contextData }),
	};
}

describe.each([1.1, 1.2])('in version %s', (version) => {
	afterEach(() => expect(bear().writes).toEqual([]));

	describe.each(['retry', 'retryAfterCrash'])('a %s', (kind) => {
		test.each(['made', 'madeUnderKey', 'madeByTool'])('knows a write that was %s', async (name) => {
			const [record] = await restore(name, { version })[kind]().run();
			expect(record.details.outcome).toBe('repeat');
		});

		test.each(['unconfirmed', 'unconfirmedUnderKey'])('doubts one that was %s', async (name) => {
			await expect(restore(name, { version })[kind]().run()).rejects.toThrow(/may have happened/);
		});
	});

	test("an agent that was waiting still knows its tool's write", async () => {
		const [record] = await restore('madeByTool', { version }).resume().run([{}], 1);
		expect(record.details.outcome).toBe('repeat');
	});

	test.each(['10.00', '25.00'])('a Write Key counts as used, for %s', async (amount) => {
		const { action } = restore('madeUnderKey', { version, parameters: { amount } });
		for (let count = 0; count < 2; count++) {
			expect((await action.item()).details.outcome).toBe('repeat');
		}
		expect(store.rows.get(action.id)).toEqual(histories.madeUnderKey.keys);
	});
});

test('an unconfirmed Write Key stays so, which version 1.2 makes an error', async () => {
	expect((await restore('unconfirmedUnderKey').action.item()).details.outcome).toBe('unconfirmed');
	await expect(restore('unconfirmedUnderKey', { version: 1.2 }).action.item()).rejects.toThrow(
		/not confirmed.*may have happened/,
	);
	expect(bear().writes).toEqual([]);
});

test('a retry goes on with the items that had not been reached', async () => {
	const items = await restore('made').retry().run([{}, {}]);
	expect(items.map(({ details }) => details.outcome)).toEqual(['repeat', 'written']);
	expect(bear().writes).toHaveLength(1);
});

test.each(operations)(
	'a retry finds $type $parameters.resource $parameters.operation under its key',
	async ({ type, parameters, key }) => {
		const action = actionHost(type, parameters, {});
		store.rows.set(action.id, [key]);
		const retry = action.execution({ mode: 'retry', origin: histories.made.origin });
		await expect(retry.run()).rejects.toThrow(/^An earlier try of this execution made this change/);
	},
);
