// The events of one transaction. Some nodes have no receipt for it, or one without its logs.
import { Fields } from '../../common/data/fields';
import { numberIn, quantity, toWord } from './abi';
import { isOwnProvider, type Deployment } from './deployment';
import { eventsIn, type ChainEvent } from './logs';

export interface Transaction {
	hash: string;
	blockNumber: number;
	blockHash: string;
	/** Those of the credential's providers. A failed transaction has none. */
	events: ChainEvent[];
}

function toTransaction(deployment: Deployment, place: Fields, logs: Fields[]): Transaction | null {
	const hash = toWord(place.json.transactionHash);
	const blockNumber = numberIn(place.json.blockNumber);
	const blockHash = toWord(place.json.blockHash);
	if (hash === null || blockNumber === null || blockHash === null) return null;
	const events = eventsIn(new Fields({ logs: logs.map(({ json }) => json) }), deployment);
	const isOurs = ({ args }: ChainEvent): boolean =>
		isOwnProvider(deployment.providers, args.provider);
	return { hash, blockNumber, blockHash, events: events.filter(isOurs) };
}

/** Null if the receipt is missing, or lacks its logs although the transaction succeeded. */
export function fromReceipt(deployment: Deployment, receipt: Fields): Transaction | null {
	const status = numberIn(receipt.json.status);
	const logs = receipt.list('logs');
	if (status === null || (status === 1 && logs.length === 0)) return null;
	return toTransaction(deployment, receipt, status === 1 ? logs : []);
}

/** The transactions in an answer to `eth_getLogs`, in the order of the chain. Null if malformed. */
export function fromLogs(deployment: Deployment, logs: Fields[]): Transaction[] | null {
	const order = (key: string, a: Fields, b: Fields): number =>
		(numberIn(a.json[key]) ?? 0) - (numberIn(b.json[key]) ?? 0);
	const sorted = logs
		.filter(({ json }) => json.removed !== true)
		// Some clients count `logIndex` within the transaction.
		.sort(
			(a, b) =>
				order('blockNumber', a, b) || order('transactionIndex', a, b) || order('logIndex', a, b),
		);
	const groups = new Map<string | null, [Fields, ...Fields[]]>();
	for (const log of sorted) {
		const hash = toWord(log.json.transactionHash);
		if (groups.get(hash)?.push(log) === undefined) groups.set(hash, [log]);
	}
	const found = [...groups.values()].map((group) => toTransaction(deployment, group[0], group));
	return found.every((transaction) => transaction !== null) ? found : null;
}

/** Reads the transaction from its block's logs, for a node without its receipt. Null if it has none there. */
export async function fromBlock(
	deployment: Deployment,
	hash: string,
	blockNumber: number,
): Promise<Transaction | null> {
	const { rpc, subscriptions, vault } = deployment;
	const logs = await rpc.logs({
		address: [...new Set([subscriptions, vault ?? subscriptions])],
		fromBlock: quantity(blockNumber),
		toBlock: quantity(blockNumber),
	});
	return fromLogs(deployment, logs)?.find((transaction) => transaction.hash === hash) ?? null;
}
