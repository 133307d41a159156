// A polling trigger that finds events by comparing a provider's lists with what it last saw of them.
import type { Poller } from '../poller';
import { normalize } from './delivery';
import { readListOptions } from './options';
import { pollLists } from './poll';
import { newest, samples } from './preview';
import { rewind } from './state';
import type { ListSource } from './stream';

export function listPoller(source: ListSource): Poller {
	return {
		...source,
		headline: 'payment.received',
		normalize: (reading) => normalize(source, reading),
		checkOptions: readListOptions,
		read: async (input) => await pollLists(source, input),
		rewind,
		refillAdvice:
			'To get the payments, set the option Since to the day on which n8n was stopped, and publish. Payments that came out before are left out.',
		newest: async (access, settings, reportBusy) =>
			await newest(source, access, settings, reportBusy),
		samples: (settings) => samples(source, settings),
	};
}
