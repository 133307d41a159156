import type { IWebhookFunctions } from 'n8n-workflow';

import type { Fields } from '../data/fields';
import type { Form, JsonObject } from '../data/json';
import type { RepeatRule } from '../output/delivery';
import type { EventSource } from '../output/source';

/** What the trigger reads from a body before it replies, to decide whether to accept it. */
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

export interface Identity {
	key: string;
	repeat: RepeatRule;
}

/** A provider as its webhook trigger sees it. */
export interface WebhookSource extends EventSource {
	sample(name: string): JsonObject;
	/** Null for a body that is not this provider's envelope. */
	open(body: Fields, credential: Form): Envelope | null;
	/** Null where nothing identifies the event. Secrets are already gone from the body. */
	identify?(name: string, body: Fields): Identity | null;
	/** Redacts, in place, the secrets that cannot be recognised by their key. */
	redact?(body: JsonObject): void;

	/** For a sender that signs its bodies: the hex HMAC-SHA256 under the `signingKey`. */
	signatureHeader?: string;
	/** Called before a 401 for the secret, which may have changed since the sender was told. */
	whenSecretFails?(context: IWebhookFunctions, credential: Form): void;
	/** What keeps these settings from working, with the remedy. The first publishing fails with it. */
	setupProblem?(credential: Form, options: Form, authentication: string): string | null;
}
