const { startJeraSoft } = require('../../../../dev/stand-ins/jerasoft');
const { useActions } = require('../../../support/use-actions');

const { standIn: jera, node } = useActions('jeraSoft', () => startJeraSoft({ empty: true }));

async function listOf(count, quirks, parameters = { returnAll: true }) {
	Object.assign(jera().quirks, quirks);
	for (let made = 0; made < count; made++) jera().addCustomer();
	return (await node('customer.getAll', parameters).run()).map(({ id }) => Number(id));
}
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

test.each([
	[0, {}],
	[400, {}],
	[450, { maxLimit: 20 }],
	[7, { paging: 'ignored' }],
	[450, { paging: 'ignored' }],
	[450, { paging: 'refused' }],
	[450, { paging: 'refused', errorsAs200: true }],
])('%d clients come out once each from a JeraSoft with %j', async (count, quirks) => {
	expect(await listOf(count, quirks)).toEqual(upTo(count));
});

test('a list that may be cut short is an error', async () => {
	await expect(listOf(450, { paging: 'ignored', maxLimit: 100 })).rejects.toThrow(
		/gives 100 records and no next page/,
	);
});

test('Limit stops the reading', async () => {
	expect(await listOf(1000, {}, { limit: 250 })).toEqual(upTo(250));
	expect(jera().requests).toHaveLength(2);
});

test('a page that fails for a moment is read again', async () => {
	jera().fail({ reply: { status: 503, body: 'Away' } });
	expect(await listOf(3)).toEqual([1, 2, 3]);
});
