// Turns pending events into deliveries. Each stream first looks up what its records do not tell.
import type { Delivery } from '../../output/delivery';
import { deliveryAbout, deliveryOf } from './delivery';
import type { StreamDiff } from './differ';
import type { EnrichContext, ListSource, PendingEvent } from './stream';

type Budget = Pick<EnrichContext, 'access' | 'nodeKey' | 'hasTime'>;

interface Enriched {
	/** Empty for an event that has proved to be none. An event that is missing here stays pending. */
	outcomes: Map<PendingEvent, Delivery[]>;
	faults: unknown[];
}

export async function enrichAll(
	source: ListSource,
	diffs: StreamDiff[],
	events: PendingEvent[],
	budget: Budget,
): Promise<Enriched> {
	const outcomes = new Map<PendingEvent, Delivery[]>();
	const now = Date.now();

	async function enrichStream(diff: StreamDiff): Promise<void> {
		const { index, enrich } = diff.stream;
		const indexTracker =
			index && diffs.find(({ stream }) => stream === index.stream)?.trackerOf(index);
		function resolve(event: PendingEvent, deliveries: Delivery[]): void {
			if (outcomes.has(event)) return;
			const { definition, recordKey, occurrence } = event;
			diff.trackerOf(definition)?.resolve(recordKey, occurrence, deliveries.length > 0);
			diff.queue.count--;
			outcomes.set(event, deliveries);
		}
		const context: EnrichContext = {
			...budget,
			emit: (event, enrichment, warning) =>
				resolve(event, [deliveryOf(source, event, now, enrichment, warning)]),
			emitAbout: (event, records) =>
				resolve(
					event,
					records.map((record) => deliveryAbout(source, event, record, now)),
				),
			drop: (event) => resolve(event, []),
			index: {
				get: (name) => indexTracker?.lastSeenOf(name) ?? [],
				set: (name, values) => indexTracker?.setLastSeen(name, values),
			},
		};
		const own = events.filter(({ definition }) => definition.stream === diff.stream);
		if (!enrich) for (const event of own) context.emit(event);
		else if (own.length > 0) await enrich(own, context);
	}

	const results = await Promise.allSettled(diffs.map(enrichStream));
	const faults = results.flatMap((result) => ('reason' in result ? [result.reason] : []));
	return { outcomes, faults };
}

/**
 * Enriches the first `limit` events. If a stream leaves some of them pending, later events of the
 * other streams take their places, so that one slow look-up does not hold back everything.
 */
export async function enrichOldest(
	source: ListSource,
	diffs: StreamDiff[],
	events: PendingEvent[],
	limit: number,
	budget: Budget,
): Promise<{ deliveries: Delivery[]; faults: unknown[] }> {
	const oldest = events.slice(0, limit);
	const { outcomes, faults } = await enrichAll(source, diffs, oldest, budget);
	// Two events can lead to one subject, such as two subscriptions that are billed on one invoice.
	const all = oldest.flatMap((event) => outcomes.get(event) ?? []);
	const deliveries = [...new Map(all.map((delivery) => [delivery.id, delivery])).values()];

	const stillPending = oldest.filter((event) => !outcomes.has(event));
	const stalled = new Set(stillPending.map(({ definition }) => definition.stream));
	const others = events.slice(limit).filter(({ definition }) => !stalled.has(definition.stream));
	if (stalled.size === 0 || others.length === 0) return { deliveries, faults };
	const more = await enrichOldest(
		source,
		diffs,
		others,
		Math.max(limit - deliveries.length, 0),
		budget,
	);
	return { deliveries: [...deliveries, ...more.deliveries], faults: [...faults, ...more.faults] };
}
