import { baseAddress } from '../../common/api/address';
import { redactByName } from '../../common/item/redact';
import { listPoller } from '../../common/poll/diff';
import { maskRecord } from '../api/records';
import { provider } from '../provider';
import { events } from './events';

export const poller = listPoller({
	...provider,
	events,
	addressOf: ({ baseUrl }) => baseAddress(baseUrl, '/api/v1'),
	redact: redactByName,
	mask: maskRecord,
});
