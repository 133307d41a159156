// Keeps each batch until its execution has begun. n8n can fail an execution before any node runs,
// for example if a later node's credential was deleted, and a retry does not run the trigger either.
//
// `execute()` can only confirm a batch if it runs in the process that polls. In queue mode it never
// does, and a node cannot ask which mode it is in. So until a first confirmation arrives, polling
// goes on as usual, and an empty batch is sent now and then to find out.
import { nodeKey, type Context } from '../host/context';
import { batchIdOf, type Batch } from './batch';
import { MAX_BATCH } from './poller';

const SECOND_MS = 1_000;
const MINUTE_MS = 60 * SECOND_MS;

/** The waits before a batch is sent again. Each try that fails leaves a failed execution. */
const RESEND_WAITS_MS = [0, 0, 1, 2, 5, 10].map((minutes) => minutes * MINUTE_MS);
/** The waits before an empty batch. In queue mode each one leaves an execution without items. */
const PROBE_WAITS_MS = [0.5, 2, 10, 60, 24 * 60].map((minutes) => minutes * MINUTE_MS);

interface Outbox {
	/** By their ids, oldest first. They hold whole records, so they are never saved. */
	batches: Map<string, Batch>;
	sentAt: number;
	/** How many resends or probes have gone unconfirmed. */
	tries: number;
}

const outboxes = new Map<string, Outbox>();
let executesInThisProcess = false;

function outboxOf(context: Context): Outbox {
	const outbox = outboxes.get(nodeKey(context)) ?? { batches: new Map(), sentAt: 0, tries: 0 };
	outboxes.set(nodeKey(context), outbox);
	return outbox;
}

export function addToOutbox(context: Context, batch: Batch): void {
	const outbox = outboxOf(context);
	outbox.batches.set(batchIdOf(batch), batch);
	outbox.sentAt = Date.now();
	// In queue mode nothing is ever confirmed, so only the newest events are kept.
	let events = [...outbox.batches.values()].flatMap(({ deliveries }) => deliveries).length;
	for (const [id, { deliveries }] of outbox.batches) {
		if (events <= MAX_BATCH || outbox.batches.size === 1) break;
		outbox.batches.delete(id);
		events -= deliveries.length;
	}
}

export const isInOutbox = (context: Context, batchId: string): boolean =>
	outboxOf(context).batches.has(batchId);

export function removeFromOutbox(context: Context, batchId: string): void {
	outboxOf(context).batches.delete(batchId);
}

/** `execute()` calls this for every batch, and for an empty one too. */
export function confirm(context: Context, batch: Batch): void {
	executesInThisProcess = true;
	outboxOf(context).tries = 0;
	removeFromOutbox(context, batchIdOf(batch));
}

/** Counts a try if it is due. The last wait of the list holds for all later tries. */
function takeTry(outbox: Outbox, waitsMs: number[]): boolean {
	const waitMs = waitsMs[Math.min(outbox.tries, waitsMs.length - 1)] ?? 0;
	// n8n's schedule is not exact to the second, and a try should not slip by a whole poll.
	if (Date.now() < outbox.sentAt + waitMs - 5 * SECOND_MS) return false;
	outbox.tries++;
	outbox.sentAt = Date.now();
	return true;
}

/**
 * The oldest batch that n8n has not executed, or null. While there is one the trigger reads nothing
 * new, so that its checkpoint still leads back to that batch after a restart.
 */
export function unexecutedBatch(context: Context): { batch: Batch; isDue: boolean } | null {
	const outbox = outboxOf(context);
	const [batch] = outbox.batches.values();
	if (!executesInThisProcess || batch === undefined) return null;
	return { batch, isDue: takeTry(outbox, RESEND_WAITS_MS) };
}

/** Whether a poll without events should start an execution, to learn where executions run. */
export function isProbeDue(context: Context): boolean {
	const outbox = outboxOf(context);
	return !executesInThisProcess && outbox.batches.size > 0 && takeTry(outbox, PROBE_WAITS_MS);
}
