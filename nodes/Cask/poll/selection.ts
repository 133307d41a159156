// Recent blocks are read more than once. So the cursor notes from which block each selected event
// and each provider counts: otherwise selecting one would bring out its past events.
import type { Blocks, Cursor } from './cursor';
import type { Hit } from './reader';
import { shortHash, type Source } from './settings';

const EVERY_PROVIDER = '*';

export function countsFromOf(
	{ countsFrom, readTo }: Cursor,
	{ events, deployment }: Source,
): Blocks {
	const added = (key: string, otherwise = readTo + 1): [string, number] => [
		key,
		countsFrom[key] ?? otherwise,
	];
	// An empty list means every provider. Those who were listed before keep their earlier block.
	const listed = Object.keys(countsFrom).filter((key) => !key.startsWith('Subscription'));
	const hashes = deployment.providers.map(shortHash);
	const providers = hashes.length > 0 ? hashes : [...listed, EVERY_PROVIDER];
	return Object.fromEntries([
		...events.map((event) => added(event)),
		...providers.map((hash) => added(hash, countsFrom[EVERY_PROVIDER])),
	]);
}

export function counts({ countsFrom }: Cursor, { transaction, logged }: Hit): boolean {
	const provider = countsFrom[shortHash(logged.args.provider)] ?? countsFrom[EVERY_PROVIDER];
	return transaction.blockNumber >= Math.max(countsFrom[logged.event] ?? 0, provider ?? 0);
}
