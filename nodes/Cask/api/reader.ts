// Reads the contracts' present state, at a pace that free RPC plans allow.
import { sleep } from 'n8n-workflow';

import { ApiError } from '../../common/api/errors';
import type { Access } from '../../common/api/transport';
import type { JsonObject } from '../../common/data/json';
import { toWords } from './abi';
import { readAsset, type Asset } from './asset';
import { reasonOf } from './rpcErrors';
import { openDeployment, type Deployment } from './deployment';
import { startLookUps } from './lookUps';
import type { Rpc } from './rpc';
import { decodeSubscription, GET_SUBSCRIPTION } from './subscription';

/** QuickNode's free plan allows 15, and Alchemy's about 19. A stricter limit is waited out. */
const CALLS_PER_SECOND = 12;

/** An address, a number or a word of hex. */
export type Argument = string | number;

export interface Reader extends Deployment {
	/** The result of a function that returns one word. Null if it reverts or returns something else. */
	word(contract: string, selector: string, ...args: Argument[]): Promise<string | null>;
	/** The same for a setting that many subscriptions share. It is asked for only once. */
	setting(contract: string, selector: string, ...args: Argument[]): Promise<string | null>;
	/** Null for an id that the contract does not know. */
	subscription(id: string): Promise<JsonObject | null>;
	asset(): Promise<Asset>;
}

export const notCasksContract = (): ApiError =>
	new ApiError(
		"The contract did not answer as Cask's does. Check the credential's Chain ID and Subscriptions Contract.",
	);

/** Its callers wait for each answer, so only one call is ever under way. */
function paced(rpc: Rpc): Rpc {
	const startTimes: number[] = [];
	async function inTurn<T>(call: () => Promise<T>): Promise<T> {
		const oldest = startTimes.length < CALLS_PER_SECOND ? undefined : startTimes.shift();
		const wait = (oldest ?? 0) + 1_000 - Date.now();
		if (wait > 0) await sleep(wait);
		startTimes.push(Date.now());
		return await call();
	}
	return {
		ask: async (...args) => await inTurn(async () => await rpc.ask(...args)),
		askUntilFound: async (...args) => await inTurn(async () => await rpc.askUntilFound(...args)),
		logs: async (filter) => await inTurn(async () => await rpc.logs(filter)),
	};
}

const encode = (selector: string, args: Argument[]): string =>
	selector + args.map((each) => BigInt(each).toString(16).padStart(64, '0')).join('');

export async function openReader(access: Access): Promise<Reader> {
	const opened = await openDeployment(access);
	const deployment = { ...opened, rpc: paced(opened.rpc) };
	const call = async (to: string, data: string) =>
		await deployment.rpc.ask('eth_call', [{ to, data }, 'latest']);
	const settings = new Map<string, string | null>();
	let asset: Asset | undefined;

	const word: Reader['word'] = async (contract, selector, ...args) => {
		const result = await call(contract, encode(selector, args)).catch((error: unknown) => {
			if (reasonOf(error) === 'reverted') return null;
			throw error;
		});
		const [first = null, surplus] = toWords(result) ?? [];
		return surplus === undefined ? first : null;
	};

	return {
		...deployment,
		word,
		async setting(contract, selector, ...args) {
			const key = contract + encode(selector, args);
			if (!settings.has(key)) settings.set(key, await word(contract, selector, ...args));
			return settings.get(key) ?? null;
		},
		async subscription(id) {
			const result = await call(deployment.subscriptions, encode(GET_SUBSCRIPTION, [id]));
			const state = decodeSubscription(result);
			if (state === null) throw notCasksContract();
			return state.status ? state : null;
		},
		async asset() {
			const failsTheItem = (error: unknown): boolean => reasonOf(error) !== 'unknown';
			asset ??= await readAsset(startLookUps(deployment, failsTheItem), new Set());
			return asset;
		},
	};
}
