import { holdsContact, maskAt } from '../../common/item/mask';
import type { Item } from '../../common/item/types';
import type { EventSource } from '../../common/output/source';
import { decodeRef } from '../api/ref';
import { provider } from '../provider';
import { normalize } from './normalize';
import { events } from './table';

/** An email address can be recovered from the ref in any encoding, so all its forms are masked. */
function mask(item: Item): void {
	const { ref } = item.details;
	if (typeof ref === 'string' && holdsContact(decodeRef(ref, 'text') ?? '')) {
		maskAt(item, ['customer.reference', 'details.ref', 'raw.args.ref']);
	}
}

/** What the bridge's trigger and the chain's trigger share. */
export const eventSource: EventSource = {
	...provider,
	events,
	headline: 'SubscriptionRenewed',
	normalize,
	mask,
};
