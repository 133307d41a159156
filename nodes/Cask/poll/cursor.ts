// How far the chain has been read. This is the state of the Cask Chain Trigger.
import { Fields } from '../../common/data/fields';
import type { Json, JsonObject } from '../../common/data/json';
import { UNKNOWN_WIDTH, type Width } from './width';

/** Block numbers, each under a short hash or a name. */
export type Blocks = Record<string, number>;

/** What the trigger has learnt about the node behind one RPC URL. */
export interface NodeProfile {
	urlHash: string;
	width: Width;
	/** Null until the node has answered. Once it is true, no error is taken for a missing tag. */
	hasFinalized: boolean | null;
	/** Of the filters that ask for one block's logs, the first that the node supports. */
	filterIndex: number;
	/** How many blocks a replica was lately seen to lag, with room to spare. */
	lag: number;
}

export interface Cursor {
	chainId: number;
	contract: string;
	startBlock: number | null;
	/** Where reading began. A reorg never leads back beyond it. */
	first: number;
	/** Every event before this block has been emitted. Each poll begins here. */
	next: number;
	/** The last block that was read from a node which had proved that it had come so far. */
	provenTo: number;
	/** The last block that was read at all. */
	readTo: number;
	/** The value of `next` that n8n last saved. */
	savedNext: number;
	/** The events from `next` on that have been emitted, by the hashes of their ids. */
	emitted: Blocks;
	/** From which block on each selected event and each provider counts. */
	countsFrom: Blocks;
	/** While a batch is read again: the blocks after it that are known to hold no event. */
	skip: { from: number; to: number } | null;
	/** Which end of the unread blocks the next idle poll makes the node prove. */
	check: 'oldest' | 'newest';
	/** The block that the node last reported as its newest or finalized one, and since when. */
	tip: { number: number; hash: string; since: number } | null;
	/** For how many polls, and since when, an event has waited for a look-up. */
	lookUpWait: { polls: number; since: number } | null;
	/** The fewest blocks that a poll has left unread since the trigger last caught up. */
	fewestBehind: number | null;
	profile: NodeProfile;
}

export function newProfile(urlHash: string): NodeProfile {
	return { urlHash, width: UNKNOWN_WIDTH, hasFinalized: null, filterIndex: 0, lag: 0 };
}

/** What is being read. */
export type Scope = Pick<Cursor, 'chainId' | 'contract' | 'startBlock'>;

export function newCursor(scope: Scope, first: number): Cursor {
	return {
		...scope,
		first,
		next: first,
		provenTo: first - 1,
		readTo: first - 1,
		savedNext: first,
		emitted: {},
		countsFrom: {},
		skip: null,
		check: 'newest',
		tip: null,
		lookUpWait: null,
		fewestBehind: null,
		profile: newProfile(''),
	};
}

const numberAt = (object: Fields, key: string): number => object.count(key) ?? 0;

function readBlocks(blocks: Fields): Blocks {
	return Object.fromEntries(Object.keys(blocks.json).map((key) => [key, numberAt(blocks, key)]));
}

// Only `readCursor` and `writeCursor` know the stored names.

/** Gives a copy, which a poll may change, or null if the state holds no cursor. */
export function readCursor(state: Json): Cursor | null {
	const stored = new Fields(state);
	const chainId = stored.count('chainId');
	const profile = stored.at('habits');
	if (chainId === null || !profile.exists) return null;
	const skip = stored.at('skip');
	const tip = stored.at('tip');
	const wait = stored.at('held');
	const width = profile.at('width');
	return {
		chainId,
		contract: stored.word('contract') ?? '',
		startBlock: stored.count('startBlock'),
		first: numberAt(stored, 'first'),
		next: numberAt(stored, 'next'),
		provenTo: numberAt(stored, 'shown'),
		readTo: numberAt(stored, 'read'),
		savedNext: numberAt(stored, 'saved'),
		emitted: readBlocks(stored.at('given')),
		countsFrom: readBlocks(stored.at('since')),
		skip: skip.exists ? { from: numberAt(skip, 'from'), to: numberAt(skip, 'to') } : null,
		check: stored.word('check') === 'oldest' ? 'oldest' : 'newest',
		tip: tip.exists
			? {
					number: numberAt(tip, 'number'),
					hash: tip.word('hash') ?? '',
					since: numberAt(tip, 'since'),
				}
			: null,
		lookUpWait: wait.exists
			? { polls: numberAt(wait, 'polls'), since: numberAt(wait, 'since') }
			: null,
		fewestBehind: stored.count('behind'),
		profile: {
			urlHash: profile.word('mark') ?? '',
			width: {
				fits: numberAt(width, 'fits'),
				fails: width.count('fails'),
				isSlow: width.flag('isSlow') === true,
				retryIn: numberAt(width, 'retryIn'),
			},
			hasFinalized: profile.flag('hasFinalized'),
			filterIndex: numberAt(profile, 'way'),
			lag: numberAt(profile, 'lag'),
		},
	};
}

export function writeCursor(cursor: Cursor): JsonObject {
	const { chainId, contract, startBlock, first, next, skip, check, tip, profile } = cursor;
	return {
		chainId,
		contract,
		startBlock,
		first,
		next,
		shown: cursor.provenTo,
		read: cursor.readTo,
		saved: cursor.savedNext,
		given: cursor.emitted,
		since: cursor.countsFrom,
		skip,
		check,
		tip,
		held: cursor.lookUpWait,
		behind: cursor.fewestBehind,
		habits: {
			mark: profile.urlHash,
			width: profile.width,
			hasFinalized: profile.hasFinalized,
			way: profile.filterIndex,
			lag: profile.lag,
		},
	};
}

export function moveBack(cursor: Cursor, block: number): void {
	cursor.next = Math.max(cursor.first, Math.min(cursor.next, block));
	cursor.provenTo = Math.min(cursor.provenTo, cursor.next - 1);
	cursor.skip = null;
	cursor.check = 'newest';
}

/** Moves the cursor back so that the last batch is found again. `undo` is that part of `emitted`. */
export function rewind(state: Json, undo: Json): Json {
	const cursor = readCursor(state);
	const batch = new Fields(undo);
	const idHashes = Object.keys(batch.json);
	if (cursor === null || idHashes.length === 0) return state;
	const blocks = idHashes.map((idHash) => batch.count(idHash) ?? cursor.next);
	const skip = { from: Math.max(...blocks) + 1, to: cursor.next - 1 };
	moveBack(cursor, Math.min(...blocks));
	for (const idHash of idHashes) delete cursor.emitted[idHash];
	return writeCursor({ ...cursor, skip: skip.from <= skip.to ? skip : null });
}
