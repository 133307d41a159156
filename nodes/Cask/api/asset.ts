// The token in which the vault keeps balances, and so the currency of every amount.
import { addressIn, numberIn, stringIn, toWords } from './abi';
import { CHAINS } from './chains';
import type { LookUps } from './lookUps';

const DECIMALS = '0x313ce567';
const GET_BASE_ASSET = '0x8d3a4af6';
const SYMBOL = '0x95d89b41';
const MAX_DECIMALS = 36;

export type Asset = { decimals: number | null; symbol: string | null };

/** Asks the vault. For one of Cask's own vaults, the list of chains fills in what it does not answer. */
export async function readAsset(lookUps: LookUps, warnings: Set<string>): Promise<Asset> {
	const { rpc, chainId, vault } = lookUps;
	const chain = CHAINS.get(chainId);
	const isListed = chain !== undefined && chain.vault === vault;
	async function read(to: string | null, data: string): Promise<string[]> {
		if (to === null) return [];
		const answer = rpc.ask('eth_call', [{ to, data }, 'latest']);
		return toWords(await lookUps.orNull(answer, isListed ? new Set() : warnings)) ?? [];
	}

	const [word, ...surplus] = await read(vault, DECIMALS);
	const answered = surplus.length === 0 ? numberIn(word) : null;
	const decimals = answered !== null && answered > 0 && answered <= MAX_DECIMALS ? answered : null;
	if (isListed) return { decimals: decimals ?? chain.decimals, symbol: 'USDC' };

	const [token] = await read(vault, GET_BASE_ASSET);
	const symbol = stringIn(await read(addressIn(token), SYMBOL), 0);
	return {
		decimals,
		symbol: symbol !== null && /^[A-Za-z][\w.]{0,15}$/.test(symbol) ? symbol : null,
	};
}
