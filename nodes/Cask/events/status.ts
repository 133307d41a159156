// A subscription's status and dates, after an event or at the time of reading.
import type { Fields } from '../../common/data/fields';
import type { Status, Subscription } from '../../common/item/types';
import { PENDING_PAUSE } from '../api/subscription';
import { intervalOf } from '../api/terms';
import { events } from './table';

/** The contract's statuses by number, each with its name and its meaning. */
const STATUSES = new Map<string, [string, Status]>([
	['1', ['Trialing', 'trialing']],
	['2', ['Active', 'active']],
	['3', ['Paused', 'paused']],
	['4', ['Canceled', 'cancelled']],
	['5', ['PastDue', 'past_due']],
	['6', ['PendingPause', 'active']],
]);

const storedStatus = (state: Fields): Status | null =>
	state.mapped('status', STATUSES)?.[1] ?? null;

/** A charge makes a subscription active only if it leaves no period unpaid. */
const CHARGES = ['SubscriptionRenewed', 'SubscriptionTrialEnded'];
const isUnpaid = (status: Status | null): boolean => status === 'past_due' || status === 'trialing';

function subscriptionOf(
	found: Fields,
	status: Status | null,
	cancelsAt: string | null,
): Partial<Subscription> {
	const state = found.at('state');
	const isEnding = cancelsAt !== null && (status === 'active' || status === 'trialing');
	const renewsAt = status === 'cancelled' || status === 'paused' ? null : state.epoch('renewAt');
	return {
		status: isEnding ? 'cancelling' : status,
		providerStatus: state.mapped('status', STATUSES)?.[0],
		...intervalOf(found.at('plan').count('period')),
		trialEndsAt: status === 'trialing' ? renewsAt : null,
		periodEndsAt: renewsAt,
		cancelsAt,
	};
}

const DAY_SECONDS = 86_400;
/** Cask queues renewals in buckets of up to a day, so a working keeper can be that late. */
const DAYS_UNTIL_PAST_DUE = 2;
/** A plan's grace period counts instead, where it is longer. */
const DAYS_UNTIL_EXPIRED = 30;

/**
 * The contract changes a status only when somebody triggers the renewal, and nobody has to. So once
 * the renewal date has passed, the clock decides. Null where the contract's status still holds.
 */
function statusByClock(found: Fields, stored: Status | null): Status | null {
	if (stored === null || stored === 'paused' || stored === 'cancelled') return null;
	const state = found.at('state');
	const plan = found.at('plan');
	const now = found.count('readAt') ?? 0;
	const renewAt = state.count('renewAt') ?? 0;
	const cancelAt = state.count('cancelAt') ?? 0;
	if (renewAt > now) return null;
	if (state.count('status') === PENDING_PAUSE && renewAt > 0) return 'paused';
	if (cancelAt > 0 && cancelAt <= now) return 'cancelled';

	// A free plan is never renewed.
	const daysLate = (now - renewAt) / DAY_SECONDS;
	if (renewAt === 0 || plan.integer('price') === '0' || daysLate <= DAYS_UNTIL_PAST_DUE)
		return null;
	const hasLapsed = daysLate > Math.max(DAYS_UNTIL_EXPIRED, plan.count('gracePeriod') ?? 0);
	// Within its grace period, the status PastDue shows that a keeper is trying to charge it.
	if (stored === 'past_due' && !hasLapsed) return null;
	found.warn(
		`Nobody has charged this subscription since its renewal was due on ${state.epoch('renewAt')?.slice(0, 10)}. Cask renews only when a keeper triggers it, so the contract still has the old status.`,
	);
	return hasLapsed ? 'expired' : 'past_due';
}

/** @param found Holds `state`, `plan`, and `readAt` in seconds since 1970 */
export function subscriptionNow(found: Fields): Partial<Subscription> {
	const state = found.at('state');
	const stored = storedStatus(state);
	return subscriptionOf(found, statusByClock(found, stored) ?? stored, state.epoch('cancelAt'));
}

/** `found.state` is the subscription after the event's block. A pruned node gives only `found.today`. */
export function subscriptionAfter(
	name: string,
	args: Fields,
	found: Fields,
): Partial<Subscription> {
	const state = found.at('state');
	const usual = events.get(name)?.status;
	const onChain = storedStatus(state);
	if (name === 'SubscriptionPendingCancel') {
		const cancelsAt = args.epoch('cancelAt');
		return {
			...subscriptionOf(found, onChain, cancelsAt),
			...(cancelsAt && { status: 'cancelling' }),
		};
	}
	const cancelsAt = state.epoch('cancelAt');
	if (CHARGES.includes(name) && (isUnpaid(onChain) || isUnpaid(storedStatus(found.at('today'))))) {
		// The date has moved on by a period, so it is no longer the trial's end.
		return { ...subscriptionOf(found, onChain, cancelsAt), trialEndsAt: null };
	}
	return subscriptionOf(found, usual ?? onChain, cancelsAt);
}
