// The pending events whose records a scan has read. Only the oldest can come out in one poll, so
// only their records are kept in memory. The others stay pending in the state.
import { MAX_BATCH } from '../poller';
import type { PendingEvent } from './stream';

export interface QueuedEvent extends PendingEvent {
	/** The event's time, or that of the poll where it has none. */
	at: number;
	/** Orders the events of one second: those of earlier polls first, then as in the event table. */
	rank: number;
}

/** Some times are only known to the second, so the rank counts for more than the milliseconds. */
export function oldestFirst(a: QueuedEvent, b: QueuedEvent): number {
	const secondsApart = Math.floor(a.at / 1000) - Math.floor(b.at / 1000);
	return secondsApart || a.rank - b.rank || a.at - b.at;
}

export class PendingQueue {
	/** How many events are pending, including those whose records were let go. */
	count = 0;
	private events: QueuedEvent[] = [];

	add(event: QueuedEvent): void {
		this.count++;
		this.events.push(event);
		if (this.events.length >= 4 * MAX_BATCH) this.events = this.oldest();
	}

	oldest(): QueuedEvent[] {
		return this.events.sort(oldestFirst).slice(0, MAX_BATCH);
	}
}
