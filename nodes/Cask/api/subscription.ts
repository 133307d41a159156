// The result of `getSubscription`, and the words that it packs a plan and a discount into.
import type { JsonObject } from '../../common/data/json';
import { addressIn, digitsIn, numberIn, stringIn, toWords } from './abi';

export const GET_SUBSCRIPTION = '0xdc311dd3';

/** Three of the contract's statuses. */
export const PAUSED = 3;
export const CANCELED = 4;
export const PENDING_PAUSE = 6;

/** The two types of discount: one that a code unlocks, and one for the holders of a token. */
export const FOR_A_CODE = 1;
export const FOR_HOLDERS = 2;

/** Prices are in the vault's base units, periods in seconds, and the grace period in days. */
export function decodePlan(word: unknown): JsonObject {
	const flags = numberIn(word, 31, 32) ?? 0;
	return {
		price: digitsIn(word, 0, 12),
		planId: numberIn(word, 12, 16),
		period: numberIn(word, 16, 20),
		freeTrial: numberIn(word, 20, 24),
		maxActive: numberIn(word, 24, 28),
		minPeriods: numberIn(word, 28, 30),
		gracePeriod: numberIn(word, 30, 31),
		canPause: (flags & 1) !== 0,
		canTransfer: (flags & 2) !== 0,
	};
}

/** `value` is in base units where the discount is fixed, else in hundredths of a percent. */
export function decodeDiscount(word: unknown): JsonObject {
	return {
		value: digitsIn(word, 0, 12),
		validAfter: numberIn(word, 12, 16),
		expiresAt: numberIn(word, 16, 20),
		maxRedemptions: numberIn(word, 20, 24),
		planId: numberIn(word, 24, 28),
		applyPeriods: numberIn(word, 28, 30),
		isFixed: ((numberIn(word, 30, 31) ?? 0) & 1) !== 0,
		discountType: numberIn(word, 31, 32),
	};
}

/** The id of a discount for token holders spells out its condition. That of a code is a hash. */
export function decodeHolderCondition(discountId: string): JsonObject {
	return {
		token: discountId.slice(0, 42),
		decimals: numberIn(discountId, 20, 21),
		minBalance: numberIn(discountId, 24, 32),
	};
}

/** Null for a malformed result. An unknown id is answered with zeros, and so with status 0. */
export function decodeSubscription(result: unknown): JsonObject | null {
	const [, owner, ...struct] = toWords(result) ?? [];
	if (struct.length < 14) return null;
	const word = (index: number): string | null => struct[index] ?? null;
	return {
		currentOwner: addressIn(owner),
		planData: word(0),
		networkData: word(1),
		discountId: word(2),
		discountData: word(3),
		ref: word(4),
		provider: addressIn(struct[5]),
		status: numberIn(word(6)),
		planId: numberIn(word(7)),
		createdAt: numberIn(word(8)),
		renewAt: numberIn(word(9)),
		minTermAt: numberIn(word(10)),
		cancelAt: numberIn(word(11)),
		cid: stringIn(struct, 12),
		dataCid: stringIn(struct, 13),
	};
}
