// What a release has promised. The files under fixtures/released only ever grow.
const fs = require('node:fs');
const path = require('node:path');
const { publicNames } = require('../../dev/public-names');
const cursor = require('../fixtures/released/cursor.json');
const deliveries = require('../fixtures/released/deliveries.json');
const triggers = require('../fixtures/released/triggers.json');
const { host } = require('../support/host');
const { startRpc } = require('../../dev/stand-ins/rpc');
const { store } = require('../support/store');
const { useStandIn } = require('../support/use-stand-in');

const rpc = useStandIn(startRpc);
const frozen = fs
	.readFileSync(path.join(__dirname, '../fixtures/released/names.txt'), 'utf8')
	.split('\n')
	.filter(Boolean);

const REMEDY =
	'Saved workflows depend on these. Keep them, and make the change in a new node version beside the old one: see "Node versions" in CONTRIBUTING.md.';

test('no released name or default has changed', () => {
	const current = new Set(publicNames());
	const gone = frozen.filter((name) => !current.has(name));
	expect(gone.length === 0 ? '' : `${REMEDY}\n${gone.join('\n')}`).toBe('');
});

test('every public name is frozen', () => {
	const fresh = publicNames().filter((name) => !frozen.includes(name));
	expect(fresh.length === 0 ? '' : `Run "npm run freeze" for these:\n${fresh.join('\n')}`).toBe('');
});

test('the saved triggers use every parameter and every credential field', () => {
	const used = triggers.flatMap(({ type, parameters, credential }) => [
		...Object.keys(parameters).map((name) => `${type}.${name}`),
		...Object.keys(parameters.options).map((name) => `${type}.options.${name}`),
		...Object.keys(credential.data).map((name) => `${credential.type}.${name}`),
	]);
	const all = frozen
		.filter((line) => /^\w+(?:Trigger@|Api\.).*, by default /.test(line))
		.map((line) => line.split(' ')[0].replace(/@\d+\.\d+/, ''));
	expect(used).toEqual(expect.arrayContaining(all));
});

describe.each(deliveries)('a stored $delivery.name', ({ type, delivery, remembered, itemType }) => {
	test('can still be retried', async () => {
		const outputs = await host(type).execute([[{ json: { delivery } }]], 'retry');
		expect(outputs).toMatchObject([
			[{ id: delivery.id, type: itemType, receivedAt: delivery.receivedAt }],
		]);
	});

	test('is still recognised by the ids that were remembered', async () => {
		const node = host(type);
		store.rows.set(node.id, remembered);
		const { stored } = await node.receive(delivery.body);
		stored[0][0].json.delivery.receivedAt = delivery.receivedAt;
		expect(await node.execute(stored)).toEqual([[]]);
	});
});

test('a stored cursor goes on where it stood', async () => {
	const node = host('caskChainTrigger', {}, rpc().credential);
	Object.assign(node.staticData, cursor);
	expect((await node.poller()()).map(({ type }) => type)).toEqual([
		'trial.converted',
		'payment.received',
		'subscription.past_due',
		'payment.received',
		'payment.received',
	]);
});
