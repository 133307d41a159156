// Sends a write once, and reads the record back. Success is what the record shows, and not the
// status code: both products answer 2xx to some failures, and 5xx to some writes that were made.
import { ApiError, explain } from '../../api/errors';
import type { Fields } from '../../data/fields';
import { Refused, Unconfirmed } from '../failure';
import type { Change, Confirmed } from '../operation';
import { withWarning } from '../record';

export type Sent =
	| { state: 'made'; record: Confirmed }
	/** It is sure that nothing was changed, so the write may be sent again. */
	| { state: 'refused'; error: unknown }
	| { state: 'inDoubt'; reason: string };

function changedNothing(error: unknown): boolean {
	if (error instanceof ApiError) return error.kind === 'denied' || error.kind === 'unsent';
	return error instanceof Refused;
}

/** @param product The provider's name, for the messages. */
export async function sendOnce(change: Change, product: string, stop?: AbortSignal): Promise<Sent> {
	// n8n lets a stopped execution's node run on, and the reads before this can take a while.
	if (stop?.aborted) return { state: 'refused', error: new Refused('The execution was stopped.') };

	let reply: Fields | null = null;
	let answer = `${product} accepted the request.`;
	try {
		reply = await change.send();
	} catch (error) {
		if (changedNothing(error)) return { state: 'refused', error };
		answer = explain(error);
	}

	let record: Confirmed | null;
	try {
		record = await change.confirm(reply);
	} catch (error) {
		if (error instanceof Unconfirmed) return { state: 'inDoubt', reason: error.message };
		const reason = `${answer} The record could not be read back: ${explain(error)}`;
		return { state: 'inDoubt', reason };
	}
	// An unchanged record proves nothing, as Stripe may have acted without the product.
	if (record === null) {
		return { state: 'inDoubt', reason: `${answer} The record does not show the change.` };
	}
	if (reply !== null) return { state: 'made', record };
	const warning = `${product} gave no proper answer, but the record shows the change.`;
	return { state: 'made', record: withWarning(record, warning) };
}
