// What the operations read of a subscription. It becomes the item's `raw`.
import { oncePerRun } from '../../common/action/once';
import { Fields } from '../../common/data/fields';
import type { Listed } from '../api/lists';
import { openReader, type Reader } from '../api/reader';
import { readRenewalTerms } from '../api/renewal';
import { decodePlan } from '../api/subscription';

/** All items of a run share one reader, and with it the pace of calls and the contracts' settings. */
export const readerOf = oncePerRun(openReader);

/** Enough for the status and the price. It costs no call beyond the vault's first. */
export async function briefRecord(reader: Reader, { id, state }: Listed): Promise<Fields> {
	return new Fields({
		id,
		chainId: reader.chainId,
		state,
		plan: decodePlan(state.planData),
		asset: await reader.asset(),
		readAt: Math.floor(Date.now() / 1000),
	});
}

/** Adds what the next renewal depends on, at one more call for a running subscription. */
export async function withRenewalTerms(reader: Reader, brief: Fields): Promise<Fields> {
	const renewalTerms = await readRenewalTerms(reader, brief.text('id') ?? '', brief.at('state'));
	return new Fields({ ...brief.json, renewalTerms });
}
