// Drops an event only if it is provably a repeat, since losing one is worse than passing it twice.
import type { IExecuteFunctions } from 'n8n-workflow';

import { log } from '../host/context';
import { remember } from '../host/store';
import type { Delivery } from './delivery';

/** How many of its latest events a node remembers. */
export const REMEMBERED_EVENTS = 1_000;

// The store keeps no times. So an event that may be retried is recorded under this time slot and
// the next two, and a retry looks under its own: it finds an event of the last 140 to 210 minutes.
const SLOT_MS = 70 * 60_000;
const SLOTS = [0, 1, 2];

const UNCHECKED =
	"n8n's database did not answer the check for repeats, so this event may have come before.";

/** The keys to remember, which are a stored format. If the first is known, the event is a repeat. */
function keysOf({ id, repeat, receivedAt }: Delivery): string[] {
	if (repeat === 'keep') return [];
	if (repeat === 'drop') return [id];
	const slot = Math.floor(Date.parse(receivedAt) / SLOT_MS);
	return SLOTS.map((ahead) => `${id}@${slot + ahead}`);
}

/** Lets the deliveries through with a warning, for when n8n's store has not answered. */
export function unchecked(context: IExecuteFunctions, deliveries: Delivery[]): Delivery[] {
	log(context, 'warn', UNCHECKED);
	return deliveries.map((delivery) => ({
		...delivery,
		warnings: [...delivery.warnings, UNCHECKED],
	}));
}

export async function dropRepeats(
	context: IExecuteFunctions,
	deliveries: Delivery[],
): Promise<Delivery[]> {
	const keys = deliveries.map(keysOf);
	const keysPerEvent = Math.max(0, ...keys.map(({ length }) => length));
	if (keysPerEvent === 0 || context.getMode() === 'manual') return deliveries;

	const known = await remember(context, keys.flat(), REMEMBERED_EVENTS * keysPerEvent);
	// A retried execution may have recorded its event just before it failed.
	if (context.getMode() === 'retry') return deliveries;
	if (known === null) return unchecked(context, deliveries);
	return deliveries.filter(
		({ repeat }, index) => repeat === 'first' || !known.has(keys[index]?.[0] ?? ''),
	);
}
