// From a range of blocks to deliveries, in the form that a confirmed webhook has.
import { ApiError } from '../../common/api/errors';
import { Fields } from '../../common/data/fields';
import type { Delivery } from '../../common/output/delivery';
import { quantity, toWord } from '../api/abi';
import { isTestChain } from '../api/chains';
import { affectsEveryCall, RpcError } from '../api/rpcErrors';
import { evidenceOf, idOf } from '../api/evidence';
import type { LookUps } from '../api/lookUps';
import { LAYOUTS } from '../api/layouts';
import type { ChainEvent } from '../api/logs';
import { fromBlock, fromLogs, fromReceipt, type Transaction } from '../api/transaction';
import { shortHash, type Source } from './settings';

/** A selected event as its log tells it, without the payment. */
export interface Hit {
	/** A short hash of the event's id. */
	idHash: string;
	transaction: Transaction;
	logged: ChainEvent;
}

const MAY_BE_PAID = ['SubscriptionRenewed', 'SubscriptionChangedPlan'];

/** In the order of the chain. */
export async function find(source: Source, from: number, to: number): Promise<Hit[]> {
	const { deployment, events } = source;
	const { rpc, chainId, subscriptions, providers } = deployment;
	const wanted = [...LAYOUTS].filter(([, { event }]) => events.includes(event));
	// An empty list of topics would match every log.
	if (wanted.length === 0) return [];
	const eventTopics = wanted.map(([topic]) => topic);
	const logs = await rpc.logs({
		address: subscriptions,
		topics: providers.length === 0 ? [eventTopics] : [eventTopics, null, providers.map(toWord)],
		fromBlock: quantity(from),
		toBlock: quantity(to),
	});
	const transactions = fromLogs(deployment, logs);
	if (transactions === null) throw new ApiError('The RPC node answered with malformed logs.');
	return transactions.flatMap((transaction) =>
		transaction.events
			.filter(({ event }) => events.includes(event))
			.map((logged) => ({
				idHash: shortHash(idOf(chainId, transaction, logged)),
				transaction,
				logged,
			})),
	);
}

/** The same event among all the logs of its transaction, and so with its payment. */
async function withPayment(lookUps: LookUps, { transaction, logged }: Hit): Promise<ChainEvent> {
	const { hash, blockHash, blockNumber } = transaction;
	const id = idOf(lookUps.chainId, transaction, logged);
	const within = (whole: Transaction | null): ChainEvent | undefined =>
		whole?.blockHash === blockHash
			? whole.events.find((each) => idOf(lookUps.chainId, whole, each) === id)
			: undefined;

	const asked = lookUps.rpc.ask('eth_getTransactionReceipt', [hash]);
	const receipt = await asked.catch(async (error: unknown) =>
		affectsEveryCall(error) ? await asked : null,
	);
	const found =
		within(fromReceipt(lookUps, new Fields(receipt))) ??
		within(await fromBlock(lookUps, hash, blockNumber));
	if (found) return found;
	throw new RpcError("The RPC node does not show the transaction's other logs.", 'lag');
}

export async function deliveryOf(lookUps: LookUps, hit: Hit): Promise<Delivery> {
	const { transaction, logged } = hit;
	const { chainId } = lookUps;
	const warnings = new Set<string>();
	const { event, args } = logged;
	const whole = MAY_BE_PAID.includes(event)
		? await lookUps.orNull(withPayment(lookUps, hit), warnings)
		: logged;
	const evidence = await evidenceOf(lookUps, transaction, whole ?? logged, warnings);
	const block = { number: transaction.blockNumber, hash: transaction.blockHash };
	return {
		event,
		name: event,
		receivedAt: new Date().toISOString(),
		testMode: isTestChain(chainId),
		sample: false,
		body: { event, args: { ...args }, block, transactionHash: transaction.hash, chainId },
		...evidence,
		found: { ...evidence.found, ...(whole === null && { paymentUnread: true }) },
	};
}
