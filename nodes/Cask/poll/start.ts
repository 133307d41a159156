// The cursor that a poll begins with: the last poll's, the first release's, or a new one.
import { Fields } from '../../common/data/fields';
import { fingerprint } from '../../common/data/fingerprint';
import { isObject, type Form, type Json } from '../../common/data/json';
import { blockAt, latestBlock } from '../api/blocks';
import { checkChain } from '../api/rpc';
import { newCursor, newProfile, readCursor, type Cursor, type Scope } from './cursor';
import type { Source } from './settings';

/** The first release kept `{ scope, first, next, hash }` under the node's name. */
export function migrate({ cursor }: Form): Json {
	return isObject(cursor) ? { inherited: { ...cursor } } : null;
}

/** The old cursor names its chain only in a hash, with settings that may have been edited since. */
async function isOfThisChain(old: Fields, next: number, source: Source): Promise<boolean> {
	const { rpc, chainId, subscriptions, providers } = source.deployment;
	const all = [...new Set(providers)].sort();
	const lists = [all, [], ...all.flatMap((one) => [[one], all.filter((other) => other !== one)])];
	const scopes = lists.flatMap((list) =>
		[null, old.count('first')].map((start) => fingerprint([chainId, subscriptions, list, start])),
	);
	if (scopes.includes(old.word('scope') ?? '')) return true;
	return old.has('hash') && (await blockAt(rpc, next - 1))?.hash === old.word('hash');
}

async function begin(state: Json, scope: Scope, source: Source): Promise<Cursor> {
	const { deployment, startBlock } = source;
	const old = new Fields(state).at('inherited');
	const first = old.count('first');
	const next = old.count('next');
	const hash = old.word('hash');
	const goesOn = first !== null && next !== null && (startBlock ?? first) === first;
	if (goesOn && (await isOfThisChain(old, next, source))) {
		const tip = hash === null ? null : { number: next - 1, hash, since: Date.now() };
		return { ...newCursor(scope, next), first, tip };
	}
	const start = startBlock ?? (await latestBlock(deployment.rpc)).number + 1;
	return newCursor(scope, start);
}

/** The cursor is kept unless the chain has changed, or a Start Block is set and it or the contract has. */
function fits(cursor: Cursor, { chainId, contract, startBlock }: Scope): boolean {
	const hasSameStart = startBlock === cursor.startBlock && contract === cursor.contract;
	return chainId === cursor.chainId && (startBlock === null || hasSameStart);
}

/** `isFresh` is true if the cursor is new, or the RPC URL has changed. */
export async function startOf(
	state: Json,
	source: Source,
): Promise<{ cursor: Cursor; isFresh: boolean }> {
	const { deployment, startBlock, urlHash } = source;
	const scope = { chainId: deployment.chainId, contract: deployment.subscriptions, startBlock };
	const last = readCursor(state);
	const goesOn = last !== null && fits(last, scope);
	const profile = last?.profile.urlHash === urlHash ? last.profile : null;
	if (goesOn && profile) return { cursor: { ...last, ...scope }, isFresh: false };

	await checkChain(deployment.rpc, deployment.chainId);
	const cursor = goesOn ? { ...last, ...scope } : await begin(state, scope, source);
	return {
		cursor: { ...cursor, profile: profile ?? newProfile(urlHash), fewestBehind: null },
		isFresh: true,
	};
}
