// From the bytes of an authenticated request to a delivery: parse, filter, redact, identify.
import { randomUUID } from 'crypto';

import { decode } from '../delivery/decode';
import { parseJson } from '../delivery/parse';
import { MAX_BYTES, TOO_LARGE } from '../delivery/read';
import { Refusal } from '../delivery/refusal';
import { Fields } from '../item/fields';
import { redactByName } from '../item/redact';
import type { Form } from '../json';
import type { Delivery, Provider } from '../provider';
import { isInMode, isPing, isSelected } from './select';
import type { Settings } from './settings';

export interface Gate {
	settings: Settings;
	credential: Form;
	/** Whether someone is listening in the editor. */
	listening?: boolean;
}

function notSelected(provider: Provider, name: string): Refusal {
	const label = provider.events.get(name)?.label;
	const event = label === undefined ? 'This event' : `The event "${label}"`;
	return new Refusal(200, `Skipped. ${event} is not selected under Events.`);
}

const OTHER_MODE = new Refusal(200, 'Skipped. The Mode option does not let this event through.');

export function accept(provider: Provider, bytes: Buffer, gate: Gate): Delivery | Refusal {
	if (bytes.length > MAX_BYTES) return TOO_LARGE;
	const json = parseJson(decode(bytes));
	if (json instanceof Refusal) return json;

	const body = new Fields(json);
	const envelope = provider.open(body, gate.credential);
	if (envelope === null) {
		return new Refusal(400, `The body is JSON, but not an event from ${provider.label}.`);
	}
	if (envelope.foreign !== undefined) return new Refusal(403, envelope.foreign);

	const { settings } = gate;
	const { event, name = event, testMode = null, found = {} } = envelope;
	const ping = isPing(provider, name);
	if (!isSelected(provider, { event, name }, settings) && !(ping && gate.listening)) {
		return notSelected(provider, name);
	}
	if (!ping && !isInMode(testMode, settings)) return OTHER_MODE;

	// The id is always made from the redacted body: a hash over a password would help to guess it.
	const kept = settings.options.keepSecrets === true ? structuredClone(body.json) : body.json;
	provider.redact?.(body.json);
	redactByName(body.json);
	const identity = provider.identify?.(name, body);
	return {
		id: `${provider.id}:${identity?.key ?? randomUUID()}`,
		event,
		name,
		repeat: identity?.repeat ?? 'keep',
		receivedAt: new Date().toISOString(),
		testMode,
		sample: false,
		body: kept,
		found,
		warnings: [],
	};
}
