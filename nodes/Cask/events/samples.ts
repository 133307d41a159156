import type { JsonObject } from '../../common/data/json';
import { sampleHex } from '../../common/data/sample';
import type { Status } from '../../common/item/types';
import type { Delivery } from '../../common/output/delivery';

const args = {
	consumer: sampleHex('customer', 20),
	provider: sampleHex('provider', 20),
	subscriptionId: sampleHex('subscription', 32),
	ref: sampleHex('reference', 32),
	planId: '210',
};
const TRANSACTION = sampleHex('transaction', 32);
const noDiscount = { discountId: `0x${'0'.repeat(64)}` };

const EXTRAS = new Map<string, JsonObject>([
	['SubscriptionCreated', noDiscount],
	['SubscriptionChangedPlan', noDiscount],
	['SubscriptionPendingChangePlan', { prevPlanId: '210', planId: '110' }],
	['SubscriptionChangedDiscount', { discountId: `0x${'5a'.repeat(32)}` }],
]);

export function sample(event: string): JsonObject {
	return {
		event,
		args: { ...args, ...EXTRAS.get(event) },
		block: {
			number: 88_412_730,
			hash: '0x3ac8e1f5079b46d2a8c5f03e17b9d6424e80a7c1f59d3b62c04e8f7a15d2b963',
		},
		transactionHash: TRANSACTION,
		chainId: 137,
	};
}

const TIMESTAMP = 1_781_775_667;
const MONTH = 2_628_000;

const ONLY_IN_LOG = new Map<string, JsonObject>([
	['SubscriptionChangedPlan', { prevPlanId: 110 }],
	['SubscriptionPendingCancel', { cancelAt: TIMESTAMP + MONTH }],
]);
const STATUSES = new Map([
	['SubscriptionPastDue', 5],
	['SubscriptionPendingPause', 6],
	['SubscriptionPaused', 3],
	['SubscriptionCanceled', 4],
]);

/** What the chain would add to the sample of an event. */
export function sampleEvidence(event: string): JsonObject {
	const payment = {
		from: args.consumer,
		to: args.provider,
		amount: '12000000',
		protocolFee: '120000',
		networkFee: '0',
	};
	return {
		args: { ...args, ...EXTRAS.get(event), ...ONLY_IN_LOG.get(event) },
		explorerUrl: 'https://polygonscan.com',
		timestamp: TIMESTAMP,
		asset: { decimals: 6, symbol: 'USDC' },
		payment: event === 'SubscriptionRenewed' ? payment : null,
		plan: {
			price: '12000000',
			period: MONTH,
			freeTrial: 0,
			minPeriods: 0,
			gracePeriod: 7,
			canPause: true,
			canTransfer: false,
		},
		state: { status: STATUSES.get(event) ?? 2, renewAt: TIMESTAMP + MONTH, cancelAt: 0 },
	};
}

/** A sample with what the chain would add, for the trigger whose items always have that. */
export function confirmedSample(event: string): Delivery {
	return {
		id: ['cask', 137, TRANSACTION, event, args.subscriptionId, 0].join(':'),
		event,
		name: event,
		repeat: 'keep',
		receivedAt: new Date().toISOString(),
		testMode: true,
		sample: true,
		body: sample(event),
		found: sampleEvidence(event),
		warnings: [],
	};
}

const STATE_IN_STATUS: Partial<Record<Status, JsonObject>> = {
	trialing: { status: 1 },
	paused: { status: 3 },
	cancelled: { status: 4 },
	past_due: { status: 5 },
	cancelling: { cancelAt: TIMESTAMP + MONTH },
	expired: { renewAt: TIMESTAMP - 12 * MONTH },
};

/** The subscription as the contract would give it now. */
export function sampleSubscription(status: Status | null): JsonObject {
	const { plan = null, asset = null } = sampleEvidence('SubscriptionCreated');
	const state = {
		status: 2,
		currentOwner: args.consumer,
		provider: args.provider,
		ref: args.ref,
		planId: args.planId,
		createdAt: TIMESTAMP,
		renewAt: TIMESTAMP + MONTH,
		cancelAt: 0,
		...(status && STATE_IN_STATUS[status]),
	};
	return {
		id: args.subscriptionId,
		chainId: 137,
		readAt: TIMESTAMP,
		renewalTerms: {},
		state,
		plan,
		asset,
	};
}
