import type { Step } from '../../../common/action/operation';
import type { ActionRecord } from '../../../common/action/record';
import type { Fields } from '../../../common/data/fields';
import { part } from '../../../common/item/summary';
import { subscriptionField } from '../shared/locators';
import { getSubscription } from '../shared/reads';
import { showSubscription } from '../shared/show';
import { givenOwner, searchOwner, type Owner } from './owner';

export const ENDED = 'The subscription has ended. Start a new one.';

/** The subscription that a write is about, as it is before the write. */
export interface Chosen {
	subscription: Fields;
	record: ActionRecord;
	path: string;
	seats: number;
	hasEnded: boolean;
	/** For a summary, such as "the subscription to Studio". */
	named: string;
	/** Null where the field Customer is empty and the installation is too large to search. */
	findOwner(): Promise<Owner | null>;
	/** Reads it anew. `runningAt` is as in `readSubscription`. */
	read(runningAt?: string): Promise<ActionRecord>;
}

export async function chosenSubscription(step: Step): Promise<Chosen> {
	const { input, access } = step;
	const id = await input.id(subscriptionField);
	const subscription = await getSubscription(access, id);
	const owner = await givenOwner(step, id);
	const record = showSubscription(subscription, owner?.customer);
	const { status, planName } = record.parts.subscription;
	return {
		subscription,
		record,
		path: `/subscription/${id}`,
		seats: subscription.count('seat_number') ?? 1,
		hasEnded: status === 'cancelled' || status === 'expired',
		named: `the subscription${part(' to ', planName)}`,
		findOwner: async () => owner ?? (await searchOwner(access, id)),
		read: async (runningAt) =>
			showSubscription(await getSubscription(access, id), owner?.customer, runningAt),
	};
}
