import type { Json } from '../json';
import type { Delivery } from '../provider';
import { explain } from './call';

/**
 * For look-ups that only add. Each result goes into `found` under its key, and each failure
 * becomes a warning, so the event goes on. An entry that is no promise was not needed.
 */
export async function complete(
	delivery: Delivery,
	searches: Record<string, Promise<Json> | '' | null>,
): Promise<Delivery[]> {
	const found = { ...delivery.found };
	const warnings = new Set(delivery.warnings);
	const settled = Object.entries(searches).map(async ([key, search]) => {
		try {
			if (search) found[key] = await search;
		} catch (error) {
			warnings.add(`The look-up failed, so some fields are empty. ${explain(error)}`);
		}
	});
	await Promise.all(settled);
	return [{ ...delivery, found, warnings: [...warnings] }];
}
