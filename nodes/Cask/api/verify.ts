// Anyone can post a body that looks like the bridge's. Confirm on Chain lets it through only if
// the chain holds a log with the same values.
import { ApiError } from '../../common/api/errors';
import type { Access } from '../../common/api/transport';
import { Fields } from '../../common/data/fields';
import type { Json } from '../../common/data/json';
import type { Delivery } from '../../common/output/delivery';
import { numberIn, toAddress, toWord } from './abi';
import { openDeployment } from './deployment';
import { evidenceOf } from './evidence';
import { startLookUps, type LookUps } from './lookUps';
import type { ChainEvent } from './logs';
import { fromBlock, fromReceipt, type Transaction } from './transaction';

function matchesLog(claim: Fields, { args }: ChainEvent): boolean {
	const required: Record<string, Json> = {
		consumer: toAddress(claim.json.consumer),
		provider: toAddress(claim.json.provider),
		subscriptionId: toWord(claim.json.subscriptionId),
		ref: toWord(claim.json.ref),
		planId: claim.count('planId'),
	};
	// Which of these a body has depends on the bridge's release.
	const optional = {
		prevPlanId: claim.count('prevPlanId'),
		discountId: toWord(claim.json.discountId),
	};
	return (
		Object.entries(required).every(([key, value]) => args[key] === value) &&
		Object.entries(optional).every(
			([key, value]) => !claim.has(key) || !(key in args) || args[key] === value,
		)
	);
}

/** Throws if the node does not show the transaction. It may only lag, so the event is not dropped. */
async function readTransaction(lookUps: LookUps, hash: string, body: Fields): Promise<Transaction> {
	const asked = lookUps.rpc.askUntilFound('eth_getTransactionReceipt', [hash]);
	const receipt = new Fields(await asked.catch(() => null));
	const blockNumber = numberIn(receipt.json.blockNumber) ?? body.at('block').count('number');
	const found =
		fromReceipt(lookUps, receipt) ??
		(blockNumber === null ? null : await fromBlock(lookUps, hash, blockNumber).catch(() => null));
	if (found !== null) return found;
	// If the request for the receipt failed, its error is the better explanation.
	await asked;
	throw new ApiError(
		receipt.exists
			? 'The RPC node shows the transaction without any log. The node may be faulty, or the event may be forged.'
			: 'The RPC node knows no such transaction. The node may be lagging, or the event may be forged.',
	);
}

/**
 * One transaction can log the same event twice, and the bridge then sends two equal bodies. Each
 * body gives a delivery for every matching log, and the repeats are dropped later by their ids.
 */
export async function verify(delivery: Delivery, access: Access): Promise<Delivery[]> {
	const lookUps = startLookUps(await openDeployment(access));
	const body = new Fields(delivery.body);
	const hash = toWord(body.json.transactionHash);
	if (hash === null || body.count('chainId') !== lookUps.chainId) return [];

	const transaction = await readTransaction(lookUps, hash, body);
	const verified: Delivery[] = [];
	for (const logged of transaction.events) {
		if (logged.event === delivery.name && matchesLog(body.at('args'), logged))
			verified.push({ ...delivery, ...(await evidenceOf(lookUps, transaction, logged)) });
	}
	return verified;
}
