import { baseAddress } from '../../common/api/address';
import { listPoller } from '../../common/poll/diff';
import { maskRecord, redactRecord } from '../api/privacy';
import { isTestRecord } from '../api/records';
import { provider } from '../provider';
import { events } from './events';

export const poller = listPoller({
	...provider,
	events,
	addressOf: ({ baseUrl }) => baseAddress(baseUrl, '/api/v1'),
	redact: redactRecord,
	mask: maskRecord,
	isTest: isTestRecord,
});
