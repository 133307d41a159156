// JeraSoft's rows as records, each with its summary.
import { recordOf, type ActionRecord, type RecordKind } from '../../common/action/record';
import type { Fields } from '../../common/data/fields';
import { part, who } from '../../common/item/summary';
import type { Parts, Status } from '../../common/item/types';
import { readAccount, readClient, readSubscriptionNow, redactAccess } from '../api/records';

const show =
	(kind: RecordKind) =>
	(row: Fields): ActionRecord =>
		recordOf({ ...kind, redact: redactAccess }, row);

const ofClient = (parts: Parts): string =>
	parts.customer.id === null ? '' : ` for ${who(parts, 'client')}`;

export const showClient = show({
	read(record) {
		const facts = readClient(record);
		const own = {
			status: record.text('status'),
			company: record.text('c_company'),
			currencyId: record.id('currencies_id'),
		};
		return { ...facts, details: { ...facts.details, ...own } };
	},
	summary: (parts) => `Client ${who(parts, 'number')}`,
});

export const showAccount = show({
	read(record) {
		const facts = readAccount(record);
		const canOriginate = record.flag('orig_enabled');
		const canTerminate = record.flag('term_enabled');
		// JeraSoft has no switch that blocks an account. Staff turn off both directions of its calls.
		const directions = [canOriginate, canTerminate];
		const isUnknown = directions.includes(null) && !directions.includes(true);
		const disabled = isUnknown ? null : !directions.includes(true);
		return { ...facts, details: { ...facts.details, canOriginate, canTerminate, disabled } };
	},
	summary(parts) {
		const { accountName, accountId, disabled } = parts.details;
		return `Account${part(' ', accountName ?? accountId)}${ofClient(parts)}${disabled ? ' is disabled' : ''}`;
	},
});

const STATES = new Map<Status | null, string>([
	['pending', 'is not running yet'],
	['active', 'is active'],
	['past_due', 'has not been renewed'],
	['cancelling', 'is set to end'],
	['cancelled', 'has ended'],
]);

export const showSubscription = show({
	read: (record) => readSubscriptionNow(record, new Date().toISOString()),
	summary(parts) {
		const { id, planId, planName, status } = parts.subscription;
		return `Subscription${part(' ', id)}${part(' to package ', planName ?? planId)}${ofClient(parts)}${part(' ', STATES.get(status))}`;
	},
});
