// From JeraSoft's clients, accounts and subscriptions to facts. Its events carry parts of the same
// records.
import type { Fields } from '../../common/data/fields';
import type { Json } from '../../common/data/json';
import { editAt } from '../../common/data/rewrite';
import { redacted } from '../../common/item/redact';
import type { Customer, Facts, Status } from '../../common/item/types';

const STATUSES = new Map<string, Status>([
	['pending', 'pending'],
	['active', 'active'],
	['archive', 'cancelled'],
]);
/** JeraSoft works out `status` from `condition` and the periods. So `condition` is only the fallback. */
const CONDITIONS = new Map<string, Status>([
	['new', 'pending'],
	['activated', 'active'],
	['deactivated', 'cancelled'],
]);

/** Redacts, in place, the values with which someone could log in as the client or call at their cost. */
export function redactAccess(record: Json | undefined): void {
	for (const key of ['cp_login', 'accname', 'ani', 'ips', 'tech_prefix']) {
		editAt(record, key, redacted);
	}
}

export function readClient(record: Fields): Facts {
	return {
		customer: {
			id: record.id('id'),
			name: record.text('name'),
			email: record.text('c_email_billing'),
		},
		details: { partitionId: record.id('companies_id') },
	};
}

/** The client that an account, a subscription or a transaction belongs to. */
export function ownerOf(record: Fields): Partial<Customer> {
	return { id: record.id('clients_id'), name: record.text('clients_name') };
}

export function readAccount(record: Fields): Facts {
	return {
		customer: ownerOf(record),
		details: {
			accountId: record.id('id'),
			accountName: record.text('name'),
			authType: record.text('auth_type'),
		},
	};
}

export function readSubscription(record: Fields): Facts {
	return {
		customer: ownerOf(record),
		subscription: {
			id: record.id('id'),
			status: record.mapped('status', STATUSES) ?? record.mapped('condition', CONDITIONS),
			providerStatus: record.text('condition') ?? record.text('status'),
			planId: record.id('packages_id'),
			planName: record.text('packages_name'),
			cancelsAt: record.time('stop_dt'),
		},
		details: { renewCount: record.count('renew_count') },
		days: { cancelsAt: record.day('stop_dt') },
	};
}

/**
 * JeraSoft's `pending` covers two states: a subscription that has not begun, and an activated one
 * whose period has ended without a renewal. JeraSoft goes on trying to charge the second.
 */
function hasLapsed(record: Fields, now: string): boolean {
	if (record.word('status') !== 'pending' || record.word('condition') !== 'activated') return false;
	const start = record.time('start_dt');
	return (record.count('renew_count') ?? 0) > 0 || (start !== null && start < now);
}

/** A listed subscription, whose status also depends on the clock. An event tells its own status. */
export function readSubscriptionNow(record: Fields, now: string): Facts {
	const facts = readSubscription(record);
	const { status = null, cancelsAt = null } = facts.subscription ?? {};
	const withStatus = (own: Status): Facts => ({
		...facts,
		subscription: { ...facts.subscription, status: own },
	});
	if (hasLapsed(record, now)) return withStatus('past_due');
	const hasBookedEnd = status === 'active' && cancelsAt !== null && cancelsAt > now;
	return hasBookedEnd ? withStatus('cancelling') : facts;
}

/** For each choice of the filter Status, JeraSoft's own status under which it is listed. */
export const LISTED_UNDER = new Map<Status, string>([
	['pending', 'pending'],
	['past_due', 'pending'],
	['active', 'active'],
	['cancelling', 'active'],
	['cancelled', 'archive'],
]);
