import type { Transport } from './api/transport';
import type { Fields } from './item/fields';
import type { EventType, Facts, Item } from './item/types';
import type { Form, JsonObject } from './json';

/** One row of a provider's event table: the source of the dropdown, the mapping and the docs. */
export interface EventRow {
	name: string;
	label: string;
	description: string;
	type: EventType;
	/** Types that the body can give the event in place of `type`. */
	otherTypes?: EventType[];
	summary(item: Item): string;
}

export function eventTable<Row extends EventRow>(rows: Row[]): ReadonlyMap<string, Row> {
	return new Map(rows.map((row) => [row.name, row]));
}

/** What must be known of a body before the reply. */
export interface Envelope {
	/** The event's name as sent. */
	event: string;
	/** Its name in the event table, where the provider sends it under another. */
	name?: string;
	testMode?: boolean | null;
	/** Why the body belongs to another account than the credential's. */
	foreign?: string;
	found?: JsonObject;
}

/**
 * `keep`: an equal id proves nothing. `drop`: it proves a repeat. The other two are for senders
 * that mark their retries: a `retry` repeats a `first` or a `retry` of the last few hours.
 */
export type RepeatRule = 'keep' | 'drop' | 'first' | 'retry';

export interface Identity {
	key: string;
	repeat: RepeatRule;
}

/**
 * An accepted event on its way to becoming an item. n8n stores it with the execution and hands it
 * back on a retry, perhaps to a later release, so its fields are a stored format.
 */
export type Delivery = {
	id: string;
	event: string;
	name: string;
	repeat: RepeatRule;
	receivedAt: string;
	testMode: boolean | null;
	sample: boolean;
	body: JsonObject;
	/** What is known beside the body, mostly from a look-up. Only `normalize` reads it. */
	found: JsonObject;
	warnings: string[];
};

export interface Reading {
	name: string;
	body: Fields;
	found: Fields;
	options: Form;
	receivedAt: string;
}

export interface Access {
	credential: Form;
	transport: Transport;
}

export interface Provider {
	id: string;
	label: string;
	/** The name of its credential type. */
	credential: string;
	events: ReadonlyMap<string, EventRow>;
	/** The event whose sample stands for "All Events". */
	headline: string;
	sample(name: string): JsonObject;

	/** Null for a body that is not this provider's envelope. */
	open(body: Fields, credential: Form): Envelope | null;
	/** Null where nothing identifies the event. Secrets are already gone from the body. */
	identify?(name: string, body: Fields): Identity | null;
	normalize(reading: Reading): Facts;

	/** Redacts, in place, the secrets that their key does not give away. */
	redact?(body: JsonObject): void;
	/** Masks, in place, the personal data that neither its key nor its form gives away. */
	mask?(item: Item): void;

	/** For a sender that signs its bodies: the hex HMAC-SHA256 under the `signingKey`. */
	signatureHeader?: string;
	/** Whether its amounts come without a currency, so that the Currency option supplies it. */
	lacksCurrency?: boolean;

	/** Adds to `found`. It may split a delivery, or give none for one that is proven false. */
	lookUp?(delivery: Delivery, access: Access): Promise<Delivery[]>;
	/** What is wrong with the credential's own fields, with the remedy. */
	credentialProblem?(credential: Form): string | null;
	/** What keeps these settings from working, with the remedy. Publishing fails with it. */
	setupProblem?(credential: Form, options: Form, authentication: string): string | null;
	/** Tries the credential's API fields, if they are filled, and throws an `ApiError`. */
	testAccess?(access: Access): Promise<void>;
}
