// Reading a credential costs n8n a query and, by default, a sandbox. In a burst that would be
// most of the work, so the deliveries of a burst share one read.
import { sleep } from 'n8n-workflow';

import type { Form } from '../data/json';
import { readCredential, type Context } from '../host/context';
import type { WebhookSource } from './source';

/** The longest that a changed credential can go unnoticed. */
const SHARED_FOR_MS = 5_000;

const reads = new Map<string, { credential: Promise<Form>; shared: boolean }>();

/**
 * The credential is cached only if a second delivery arrived while it was being read. Deliveries
 * that come one at a time each read it afresh, so a changed secret counts at once.
 */
export async function readCredentialInBurst(
	context: Context,
	source: WebhookSource,
): Promise<Form> {
	const { id, credentials } = context.getNode();
	const key = [context.getWorkflow().id, id, credentials?.[source.credential]?.id].join('/');
	const current = reads.get(key);
	if (current) {
		current.shared = true;
		return await current.credential;
	}

	const read = { credential: readCredential(context, source), shared: false };
	function forget(): void {
		if (reads.get(key) === read) reads.delete(key);
	}
	reads.set(key, read);
	void sleep(SHARED_FOR_MS).then(forget);
	read.credential.then(() => {
		if (!read.shared) forget();
	}, forget);
	return await read.credential;
}
