import type { Access } from '../../common/api/transport';
import type { Delivery } from '../../common/output/delivery';
import type { Settings } from '../../common/output/settings';
import { latestBlock } from '../api/blocks';
import { reasonOf } from '../api/rpcErrors';
import { startLookUps } from '../api/lookUps';
import { checkChain } from '../api/rpc';
import { newProfile } from './cursor';
import { findOrNarrow } from './ranges';
import { deliveryOf } from './reader';
import { sourceOf } from './settings';
import { usualRange } from './width';

const MAX_QUERIES = 40;
/** How far to step back for a replica that lacks the newest blocks. */
const RETREAT = 8;

/** The newest selected event in the last stretch of the chain, for a test in the editor. */
export async function newest(access: Access, settings: Settings): Promise<Delivery[]> {
	const source = sourceOf(access, settings);
	const profile = newProfile('');
	const { deployment } = source;
	await checkChain(deployment.rpc, deployment.chainId);
	let to = (await latestBlock(deployment.rpc)).number;
	for (let queries = 0; queries < MAX_QUERIES && to >= 0 && source.maxRange > 0; queries++) {
		const from = Math.max(0, to - usualRange(profile.width, source.maxRange) + 1);
		const search = findOrNarrow(source, profile, from, to);
		const hits = await search.catch(async (error: unknown) => {
			if (reasonOf(error) === 'lag') to -= RETREAT;
			// The node may still have the newer half.
			else if (reasonOf(error) === 'history') source.maxRange = Math.floor((to - from + 1) / 2);
			else return await search;
			return null;
		});
		const hit = hits?.at(-1);
		if (hit) return [await deliveryOf(startLookUps(deployment), hit)];
		if (hits !== null) to = from - 1;
	}
	return [];
}
