// The contract's lists of subscriptions, by provider and by wallet. It gives one id for each call
// and one subscription for another, so a list costs two calls for each entry.
import { sleep } from 'n8n-workflow';

import { ApiError } from '../../common/api/errors';
import type { JsonObject } from '../../common/data/json';
import { numberIn } from './abi';
import { notCasksContract, type Reader } from './reader';

const GET_PROVIDER_SUBSCRIPTION_COUNT = '0x74c14439';
const GET_PROVIDER_SUBSCRIPTION = '0x876bebbb';
const GET_CONSUMER_SUBSCRIPTION_COUNT = '0x291b9a3f';
const GET_CONSUMER_SUBSCRIPTION = '0x36fd3a8a';

/** Reading this many takes about half an hour on a free plan. */
const MAX_ENTRIES = 10_000;
const CATCH_UP_MS = 3_000;

export interface ContractList {
	length: number;
	idAt(index: number): Promise<string | null>;
}

export interface Listed {
	id: string;
	state: JsonObject;
}

function lengthIn(word: string | null): number {
	const length = numberIn(word);
	if (length === null) throw notCasksContract();
	return length;
}

/** One list for each of the credential's providers. */
export async function providerLists(reader: Reader): Promise<ContractList[]> {
	const { subscriptions } = reader;
	const lists: ContractList[] = [];
	for (const provider of new Set(reader.providers)) {
		// The arguments ask for cancelled ones too, of any plan. Only that count is the list's length.
		const count = await reader.word(subscriptions, GET_PROVIDER_SUBSCRIPTION_COUNT, provider, 1, 0);
		lists.push({
			length: lengthIn(count),
			idAt: (index) => reader.word(subscriptions, GET_PROVIDER_SUBSCRIPTION, provider, index),
		});
	}
	return lists;
}

/** Every token that the wallet has ever held, once for each time that it got it. */
export async function walletList(reader: Reader, wallet: string): Promise<ContractList> {
	const { subscriptions } = reader;
	return {
		length: lengthIn(await reader.word(subscriptions, GET_CONSUMER_SUBSCRIPTION_COUNT, wallet)),
		idAt: (index) => reader.word(subscriptions, GET_CONSUMER_SUBSCRIPTION, wallet, index),
	};
}

/** The lists only grow, so an entry that is missing was asked of a replica that lags. */
async function mustExist<T>(read: () => Promise<T | null>): Promise<T> {
	const found = (await read()) ?? (await sleep(CATCH_UP_MS).then(read));
	if (found !== null) return found;
	throw new ApiError(
		'The RPC node counts a subscription that it does not show, so the list would be incomplete. Try again, or use another RPC URL.',
	);
}

const tooLong = (length: number): ApiError =>
	new ApiError(
		`The contract lists ${length} subscriptions, and the node reads at most ${MAX_ENTRIES} in one run.`,
	);

/**
 * Each subscription once, the newest of each list first.
 * @param needsAll Whether the caller will read to the end, so that a list too long fails at once
 */
export async function* subscriptionsIn(
	reader: Reader,
	lists: ContractList[],
	needsAll: boolean,
): AsyncGenerator<Listed> {
	const total = lists.reduce((sum, { length }) => sum + length, 0);
	if (needsAll && total > MAX_ENTRIES) throw tooLong(total);
	const seen = new Set<string>();
	let entriesRead = 0;
	for (const list of lists) {
		for (let index = list.length - 1; index >= 0; index--) {
			if (++entriesRead > MAX_ENTRIES) throw tooLong(total);
			const id = await mustExist(() => list.idAt(index));
			if (seen.has(id)) continue;
			seen.add(id);
			yield { id, state: await mustExist(() => reader.subscription(id)) };
		}
	}
}
