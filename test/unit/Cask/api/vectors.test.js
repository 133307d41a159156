const { LAYOUTS, PAYMENT_TOPIC } = require('../../../../dist/nodes/Cask/api/layouts');
const { decodeEvent, decodePayment, eventsIn } = require('../../../../dist/nodes/Cask/api/logs');
const subscription = require('../../../../dist/nodes/Cask/api/subscription');
const { CHAINS } = require('../../../../dist/nodes/Cask/api/chains');
const { decodeRef } = require('../../../../dist/nodes/Cask/api/ref');
const { amountFor, intervalOf } = require('../../../../dist/nodes/Cask/api/terms');
const { Fields } = require('../../../../dist/nodes/common/data/fields');
const vectors = require('../../../../dev/stand-ins/cask-vectors.json');
const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');

/** The vectors have addresses in checksum case, the pack in lower case. */
const lower = (value) =>
	JSON.parse(JSON.stringify(value).replace(/0x[0-9a-f]+/gi, (hex) => hex.toLowerCase()));

test.each(vectors.events)('the layout of $event', ({ event, topic0, dataWords }) => {
	expect(LAYOUTS.get(topic0)).toEqual({ event, words: dataWords });
});

test('the other topics and the selector', () => {
	const [payment, transfer, discount] = Object.values(vectors.otherTopics);
	expect([PAYMENT_TOPIC, LAYOUTS.has(transfer), LAYOUTS.get(discount).event]).toEqual([
		payment,
		false,
		'SubscriptionChangedDiscount',
	]);
	expect(subscription.GET_SUBSCRIPTION).toBe(vectors.selectors['getSubscription(uint256)']);
});

test.each(vectors.chains.filter(({ environment }) => environment !== 'internal'))(
	'the chain $name',
	(chain) => {
		const { name, subscriptions, vault, explorerUrl } = lower(chain);
		expect(CHAINS.get(chain.chainId)).toEqual({
			name,
			subscriptions,
			vault,
			explorerUrl,
			decimals: chain.baseAssetDecimalsInferred,
			testnet: chain.environment === 'testnet',
		});
	},
);

test.each(vectors.ref)('the $encoding ref "$input"', ({ encoding, input, ref }) => {
	const option = { string: 'text', raw: 'hex' }[encoding] ?? encoding;
	const expected = encoding === 'raw' ? ref : encoding === 'uuid' ? input.toLowerCase() : input;
	expect(decodeRef(ref, option)).toBe(expected);
	const ambiguous = BigInt(ref) === 0n || (encoding === 'number' && BigInt(ref) >= 2n ** 76n);
	if (!ambiguous) expect(decodeRef(ref, 'auto')).toBe(expected);
});

test.each(vectors.discountId)(
	'the discount id $discountId',
	async ({ code, discountId, token, decimals, minBalance }) => {
		const item = await host('caskTrigger').item(
			body('cask', 'SubscriptionCreated', { 'args.discountId': discountId }),
		);
		expect(item.details.discount.id).toBe(discountId);
		if (!code)
			expect(subscription.decodeHolderCondition(discountId)).toEqual({
				token,
				decimals,
				minBalance,
			});
	},
);

test.each(vectors.discountData)('the discount $discountData', ({ discountData, decoded }) => {
	expect(subscription.decodeDiscount(discountData)).toEqual(decoded);
});

test.each(vectors.planData)(
	'the plan at $priceDecimal for $periodLabel',
	({ planData, decoded, assumedDecimals, priceDecimal, periodLabel }) => {
		const plan = subscription.decodePlan(planData);
		expect(plan).toEqual(decoded);
		const { decimal } = amountFor(
			'SubscriptionCreated',
			new Fields({ plan, asset: { decimals: assumedDecimals } }),
		);
		expect(decimal).toBe(priceDecimal.replace(/\.\d$/, '$&0'));
		const [, count = 1, interval] = /^(?:(\d+) )?(\w+?)s?$/.exec(periodLabel);
		expect(intervalOf(plan.period)).toEqual(
			interval === 'second' ? {} : { interval, intervalCount: Number(count) },
		);
	},
);

test.each(vectors.logs)('the log $event of $note', ({ topics, data, event, args }) => {
	expect(decodeEvent(new Fields({ topics, data }))).toEqual({ event, args: lower(args) });
});

test.each(vectors.getSubscription)('getSubscription after $after', ({ result, decoded, plan }) => {
	expect(subscription.decodeSubscription(result)).toEqual(lower(decoded));
	if (plan) expect(subscription.decodePlan(decoded.planData)).toEqual(plan);
});

test.each(vectors.transactions)(
	'the receipt of $name',
	({ receipt, subscriptionEvents, payments }) => {
		const events = eventsIn(new Fields(receipt), CHAINS.get(137));
		expect(events).toMatchObject(
			subscriptionEvents.map(({ event, args }) => ({ event, args: lower(args) })),
		);

		const recorded = lower(payments).map(
			({ from, to, baseAssetAmount: amount, protocolFee, networkFee }) => ({
				from,
				to,
				amount,
				protocolFee,
				networkFee,
			}),
		);
		expect(receipt.logs.flatMap((log) => decodePayment(new Fields(log)) ?? [])).toEqual(recorded);
		// Each payment belongs to exactly one event.
		expect(events.flatMap(({ payment }) => payment ?? [])).toEqual(recorded);
	},
);
