// One range of blocks, as wide as the node allows.
import { ApiError } from '../../common/api/errors';
import { affectsEveryCall, RpcError, reasonOf } from '../api/rpcErrors';
import type { NodeProfile } from './cursor';
import { find, type Hit } from './reader';
import type { Source } from './settings';
import { answered, failed, UNKNOWN_WIDTH } from './width';

/** Gives null if a narrower range should be tried at once. After an outage, the next poll tries one. */
export async function findOrNarrow(
	source: Source,
	profile: NodeProfile,
	from: number,
	to: number,
): Promise<Hit[] | null> {
	const search = find(source, from, to);
	const blocks = to - from + 1;
	const hits = await search.catch(async (error: unknown) => {
		const reason = reasonOf(error);
		if (affectsEveryCall(error) || reason === 'lag' || reason === 'history') return await search;
		if (blocks === 1) {
			// A single block has failed, so the width of the range was not the cause.
			profile.width = UNKNOWN_WIDTH;
			return await search;
		}
		const isTooMuch = error instanceof ApiError && ['timeout', 'tooLarge'].includes(error.kind);
		profile.width = failed(profile.width, blocks, !(error instanceof RpcError));
		return error instanceof RpcError || isTooMuch ? null : await search;
	});
	if (hits !== null) profile.width = answered(profile.width, blocks);
	return hits;
}
