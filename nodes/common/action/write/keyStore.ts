// Keys that outlive an execution, in n8n's store of seen values. That store cannot be read. It can
// only record keys, saying which of them it knew, and remove keys. So every key is recorded with a
// twin that marks it as open, and only a confirmed write removes the twin. Whatever a crash or a
// failing store leaves behind then reads as "may have been sent", and never as "made".
import { randomUUID } from 'crypto';
import { sleep, type IExecuteFunctions } from 'n8n-workflow';

import { forgetKeys, recordKeys } from '../../host/store';
import { ActionError } from '../failure';

/** A write leaves two keys, and three more if it has a Write Key. */
const REMEMBERED_KEYS = 50_000;
/** Longer than n8n takes between reading the node's row and writing it back. */
const SETTLE_MS = 400;
const MAX_ROUNDS = 4;

/** What the store knew of a key before it was asked. */
export type Lookup = (key: string) => 'open' | 'confirmed' | null;

export interface Reservation {
	lookup: Lookup;
	/** The write was made. The `temporary` keys served only while it was under way. */
	confirm(temporary: string[]): Promise<void>;
	leaveOpen(): void;
	/** Takes back the keys that this reservation added, as nothing was changed. */
	release(): Promise<void>;
}

const twinOf = (key: string): string => `open:${key}`;

function storeIsAway(): ActionError {
	return new ActionError(
		"n8n's database did not answer, so the node cannot tell whether it has sent this before. Try again later.",
	);
}

/** A key that stayed by mistake would bar a write for good, so a failed removal is tried again. */
async function remove(context: IExecuteFunctions, keys: string[]): Promise<void> {
	for (let round = 1; !(await forgetKeys(context, keys)) && round < MAX_ROUNDS; round++) {
		await sleep(SETTLE_MS);
	}
}

/** The token is unique to the reservation, and so shows whether the stored keys are its own. */
async function record(
	context: IExecuteFunctions,
	keys: string[],
	token: string,
): Promise<Set<string>> {
	const all = [...keys, token];
	const known = await recordKeys(context, all, REMEMBERED_KEYS);
	if (known !== null) return known;
	// Two workers' first inserts can collide. A second answer counts if the first call left nothing.
	const second = await recordKeys(context, all, REMEMBERED_KEYS);
	if (second === null || second.has(token)) throw storeIsAway();
	return second;
}

/**
 * The store has no lock: two workers can both find a key new, and the later one's row replaces the
 * other's. So each waits and looks again, and only the one whose token is still there has the key.
 */
async function recordExclusively(
	context: IExecuteFunctions,
	keys: string[],
	token: string,
	contested: string,
): Promise<Set<string>> {
	let known = await record(context, keys, token);
	for (let round = 0; !known.has(contested); round++) {
		if (round === MAX_ROUNDS) throw storeIsAway();
		await sleep(SETTLE_MS);
		const again = await recordKeys(context, [...keys, token], REMEMBERED_KEYS);
		if (again?.has(token)) break;
		if (again === null) {
			await remove(context, [...keys.filter((key) => !known.has(key)), token]);
			throw storeIsAway();
		}
		known = again;
	}
	return known;
}

/**
 * Another worker's row may have replaced this one's, so the keys are recorded again until they are
 * seen to have stayed. The next write need not wait for this.
 */
async function keepRecorded(context: IExecuteFunctions, keys: string[]): Promise<void> {
	for (let round = 0; round < MAX_ROUNDS; round++) {
		await sleep(SETTLE_MS);
		if ((await recordKeys(context, keys, REMEMBERED_KEYS))?.size === keys.length) return;
	}
}

/** Records the keys as open. `contested` is the one that another worker may want just now. */
export async function reserveKeys(
	context: IExecuteFunctions,
	keys: string[],
	contested: string | null,
): Promise<Reservation> {
	const token = randomUUID();
	const twins = keys.map(twinOf);
	const all = [...keys, ...twins];
	const before = await (contested === null
		? record(context, all, token)
		: recordExclusively(context, all, token, contested));
	return {
		lookup(key) {
			if (!before.has(key)) return null;
			return before.has(twinOf(key)) ? 'open' : 'confirmed';
		},
		async confirm(temporary) {
			await remove(context, [...twins, ...temporary, token]);
			const lasting = keys.filter((key) => !temporary.includes(key));
			void keepRecorded(context, lasting);
		},
		leaveOpen: () => void keepRecorded(context, all),
		release: () => remove(context, [...all.filter((key) => !before.has(key)), token]),
	};
}

/** Asks about keys, and takes back what the asking has recorded. */
export async function lookUpKeys(context: IExecuteFunctions, keys: string[]): Promise<Lookup> {
	if (keys.length === 0) return () => null;
	const { lookup, release } = await reserveKeys(context, keys, null);
	await release();
	return lookup;
}
