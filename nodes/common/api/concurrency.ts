// Keeps the requests of one poll to four at a time, however many lists and look-ups it works on.
// n8n 1 does not supply p-limit, so an installed pack could not load it there.
import type { Access, Transport } from './transport';

const MAX_CONCURRENT = 4;

/** The same access, on which a fifth request waits until one of the four under way has ended. */
export function limitConcurrency({ credential, transport }: Access): Access {
	const waiting: Array<() => void> = [];
	let freeSlots = MAX_CONCURRENT;
	const send: Transport['send'] = async (request, limits) => {
		if (freeSlots > 0) freeSlots--;
		else await new Promise<void>((resolve) => waiting.push(resolve));
		// The wait for a slot has used up some of the time.
		const msLeft = Math.max(Math.ceil(transport.deadline - Date.now()), 1);
		try {
			return await transport.send(request, {
				...limits,
				timeoutMs: Math.min(limits.timeoutMs, msLeft),
			});
		} finally {
			const startNext = waiting.shift();
			if (startNext) startNext();
			else freeSlots++;
		}
	};
	return { credential, transport: { ...transport, send } };
}

/**
 * Works on the tasks in their order, four at a time, for as long as `mayContinue` allows. After a
 * failure no further task starts, and the failure is thrown once the running ones have ended.
 */
export async function forEachConcurrently<Task>(
	tasks: Task[],
	mayContinue: () => boolean,
	work: (task: Task) => Promise<void>,
): Promise<void> {
	const queue = tasks.values();
	const failures: unknown[] = [];
	async function worker(): Promise<void> {
		while (failures.length === 0 && mayContinue()) {
			const next = queue.next();
			if (next.done) return;
			await work(next.value).catch((error: unknown) => failures.push(error));
		}
	}
	await Promise.all(Array.from({ length: MAX_CONCURRENT }, worker));
	if (failures.length > 0) throw failures[0];
}
