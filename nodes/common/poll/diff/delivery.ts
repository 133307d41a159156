// `deliveryOf` writes an event in the form that n8n stores with the execution. `normalize` reads
// that form into the facts of an item, perhaps in another process or a later release.
import type { Fields } from '../../data/fields';
import type { JsonObject } from '../../data/json';
import type { Facts } from '../../item/types';
import type { Delivery } from '../../output/delivery';
import type { Reading } from '../../output/source';
import type { ListSource, PendingEvent } from './stream';

export function deliveryOf(
	source: ListSource,
	{ definition, record, occurrence, time, enrichment }: Omit<PendingEvent, 'recordKey'>,
	now: number,
	moreEnrichment: JsonObject = {},
	warning?: string,
): Delivery {
	const { name, idTag = name } = definition;
	const stream = definition.subject ?? definition.stream;
	const body = structuredClone(record.json);
	source.redact(body);
	const idParts = [source.id, stream.nameOf(record), idTag, ...occurrence];
	return {
		id: idParts.filter((part) => part !== '').join(':'),
		event: name,
		name,
		repeat: 'drop',
		receivedAt: new Date(now).toISOString(),
		testMode: source.isTest?.(record) ?? null,
		sample: false,
		body,
		found: { ...enrichment, ...moreEnrichment, occurrence: [...occurrence], time },
		warnings: warning === undefined ? [] : [warning],
	};
}

/** The delivery of an event that has a `subject`. Its id is the same whichever record led to it. */
export function deliveryAbout(
	source: ListSource,
	event: Omit<PendingEvent, 'recordKey'>,
	subject: Fields,
	now: number,
): Delivery {
	const cause = structuredClone(event.record.json);
	source.redact(cause);
	return deliveryOf(source, { ...event, record: subject, occurrence: [] }, now, { cause });
}

export function normalize(source: ListSource, { name, body, found, receivedAt }: Reading): Facts {
	const definition = source.events.get(name);
	if (!definition) return {};
	const occurredAt = definition.isTimeExact ? found.time('time') : null;
	const stream = definition.subject ?? definition.stream;
	const facts = { ...stream.facts(body, receivedAt, found), occurredAt };
	const occurrence = found.values('occurrence').map(Number);
	return (
		definition.facts?.(facts, { record: body, enrichment: found, occurrence, now: receivedAt }) ??
		facts
	);
}
