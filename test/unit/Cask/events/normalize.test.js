const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');
const { transaction } = require('../../../../dev/stand-ins/rpc');

const bridged = (name) => transaction(name).bridgeBodiesInArrivalOrder[0];

test('an id gets back the zero that the bridge drops', async () => {
	const sent = bridged('double-renewal');
	const id = '0x01beac081340862430af7c01d62c5717536f2a00200383f0e1466a3faad5e87e';
	expect(sent.args.subscriptionId).toHaveLength(65);
	expect(await host('caskTrigger').item(sent)).toMatchObject({
		occurredAt: null,
		testMode: false,
		customer: { id: '0xcaa35119c198092eaabc46392bb0e32c9bdb0af8', reference: null },
		subscription: { id, planId: '400' },
		amount: { kind: null, value: null },
		details: {
			verified: false,
			chainName: 'Polygon',
			tokenId: BigInt(id).toString(),
			explorerUrl: `https://polygonscan.com/tx/${sent.transactionHash}`,
		},
		warnings: [expect.stringContaining('Confirm on Chain')],
	});
});

test("the older bridge's body has a time and the previous plan", async () => {
	const sent = body('cask', 'SubscriptionChangedPlan', {
		'block.timestamp': 1646685639,
		'args.planId': 2,
		'args.prevPlanId': 1,
	});
	expect(await host('caskTrigger').item(sent)).toMatchObject({
		occurredAt: '2022-03-07T20:40:39.000Z',
		subscription: { planId: '2' },
		details: { previousPlanId: '1' },
	});
});

test('a booked downgrade leaves the old plan in force', async () => {
	expect(await host('caskTrigger').item(bridged('downgrade-scheduled'))).toMatchObject({
		subscription: { planId: '200' },
		details: { nextPlanId: '100' },
	});
});

test("an unlisted chain has no name, and the credential's explorer", async () => {
	const node = host(
		'caskTrigger',
		{},
		{ chainId: 999, explorerUrl: ' https://scan.example.com/ ' },
	);
	const sent = body('cask', 'SubscriptionPaused', { chainId: 999 });
	expect(await node.item(sent)).toMatchObject({
		testMode: null,
		details: {
			chainName: null,
			explorerUrl: `https://scan.example.com/tx/${sent.transactionHash}`,
		},
	});
});

test.each([
	['auto', `0x${'0'.repeat(45)}${'f'.repeat(19)}`, '75557863725914323419135'],
	['auto', `0x${'0'.repeat(44)}1${'0'.repeat(19)}`, `0x${'0'.repeat(44)}1${'0'.repeat(19)}`],
	['auto', `0x${'ff'.padEnd(64, '0')}`, `0x${'ff'.padEnd(64, '0')}`],
	['hex', `0x${'61'.padEnd(64, '0')}`, `0x${'61'.padEnd(64, '0')}`],
	['text', `0x${'1'.padStart(64, '0')}`, null],
	['uuid', `0x${'61'.padEnd(64, '0')}`, null],
])(
	'under %s the ref %s is %s, and details keeps its bytes',
	async (refEncoding, ref, reference) => {
		const item = await host('caskTrigger', { options: { refEncoding } }).item(
			body('cask', 'SubscriptionPaused', { 'args.ref': ref }),
		);
		expect([item.customer.reference, item.details.ref, item.warnings.length]).toEqual([
			reference,
			ref,
			reference ? 0 : 1,
		]);
	},
);
