import type { Fields } from '../../common/data/fields';
import { fingerprint } from '../../common/data/fingerprint';
import type { Envelope, Identity, WebhookSource } from '../../common/webhook/source';
import { provider } from '../provider';
import { events } from './events';
import { lookUp } from './lookUp';
import { normalize } from './normalize';
import { mask, redact } from './privacy';
import { sample, sampleFound } from './samples';

function open(body: Fields): Envelope | null {
	const event = body.at('event').word('events_id');
	if (event === null) return null;
	// The name that releases before 3.23 send.
	if (event === 'clients.custom_fields_update')
		return { event, name: 'clients.custom_fields.update' };
	// JeraSoft's own example of a file error carries this other name.
	if (event === 'email_rates_manager.no_attachments' && body.at('data').has('error')) {
		return { event, name: 'email_rates_manager.file_processing_error' };
	}
	return { event };
}

/** Two real events within one whole second can have equal bodies. */
function identify(_name: string, body: Fields): Identity {
	const precise = /:\d\d\.\d*[1-9]/.test(body.at('event').word('dt') ?? '');
	return { key: fingerprint(body.json), repeat: precise ? 'drop' : 'keep' };
}

export const source: WebhookSource = {
	...provider,
	events,
	headline: 'accounting.payments.create',
	lacksCurrency: true,
	sample,
	sampleFound,
	open,
	identify,
	normalize,
	redact,
	mask,
	lookUp,
};
