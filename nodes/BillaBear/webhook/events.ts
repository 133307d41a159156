import { atPrice, counted, money, part, subscription, who } from '../../common/item/summary';
import type { Days, Item, Status } from '../../common/item/types';
import { eventTable, type EventRow } from '../../common/output/source';

export type Subject =
	| 'customer'
	| 'payment'
	| 'subscription'
	| 'card'
	| 'plan'
	| 'usage'
	| 'tax'
	| 'failure';

interface Row extends EventRow {
	/** Which of the readers in normalize.ts understands the body. */
	about: Subject;
	/** The state that the event leaves behind, whatever the body says. */
	status?: Status;
}

const NEVER_SENT = 'BillaBear defines this event but never sends it.';

const plan = (item: Item): string => `Plan${part(' ', item.subscription.planName)}`;
const trial = (item: Item): string => `Trial${part(' of ', item.subscription.planName)}`;
const untilTrialEnd = (days: Days): string => part(', until ', days.trialEndsAt);
const card = ({ details }: Item): string =>
	`Payment method${part(' ending in ', details.lastFour)}`;
const trialOffer = ({ details }: Item): string =>
	details.hasTrial === true ? part(', with a trial of ', counted(details.trialDays, 'day')) : '';
const threshold = ({ details }: Item): string =>
	`Tax threshold${part(' of ', details.threshold)} reached`;

const failure = (name: string, service: string, label: string): Row => ({
	name,
	label: `${label} Integration Failure`,
	description: `A sync with the ${service} service failed. The event names no customer.`,
	type: 'integration.failed',
	about: 'failure',
	summary: (item) => `Sync with the ${service} service failed${part(': ', item.details.message)}`,
});

export const events = eventTable<Row>([
	{
		name: 'payment_received',
		label: 'Payment Received',
		description:
			'BillaBear charged a card. Not sent for renewals under Stripe Billing, nor for an invoice that is marked as paid.',
		type: 'payment.received',
		about: 'payment',
		summary: (item) => `Payment${part(' of ', money(item))} received from ${who(item)}`,
	},
	{
		name: 'customer_created',
		label: 'Customer Created',
		description:
			'A customer was added by staff or by the API. Not sent for the hosted checkout or a Stripe import.',
		type: 'customer.created',
		about: 'customer',
		summary: (item) => `New customer: ${who(item)}`,
	},
	{
		name: 'customer_updated',
		label: 'Customer Updated',
		description: 'A customer was edited. The event does not say what changed.',
		type: 'customer.updated',
		about: 'customer',
		summary: (item) => `Customer updated: ${who(item)}`,
	},
	{
		name: 'customer_enabled',
		label: 'Customer Enabled',
		description: 'A customer was enabled, perhaps one that was enabled already.',
		type: 'customer.enabled',
		about: 'customer',
		summary: (item) => `Customer enabled: ${who(item)}`,
	},
	{
		name: 'customer_disabled',
		label: 'Customer Disabled',
		description:
			'A customer was disabled: by staff, by the API, or for an unpaid invoice or a usage limit.',
		type: 'customer.disabled',
		about: 'customer',
		summary: (item) => `Customer disabled: ${who(item)}`,
	},
	{
		name: 'subscription_created',
		label: 'Subscription Created',
		description:
			'A subscription began. Also sent, with the old plan name, for an immediate upgrade. Not sent for the hosted checkout: the polling trigger finds those.',
		type: 'subscription.created',
		about: 'subscription',
		summary: (item, days) =>
			`${subscription(item)}${atPrice(item)} started${item.subscription.status === 'trialing' ? ' as a trial' : ''} for ${who(item)}${untilTrialEnd(days)}`,
	},
	{
		name: 'subscription_updated',
		label: 'Subscription Updated',
		description: 'The seats, plan, price or payment method changed. Not sent for renewals.',
		type: 'subscription.updated',
		about: 'subscription',
		summary: (item) => `${subscription(item)}${atPrice(item)} updated for ${who(item)}`,
	},
	{
		name: 'subscription_cancelled',
		label: 'Subscription Cancelled',
		description:
			'A subscription was cancelled, at once or for a later date. Nothing more is sent when that date comes.',
		type: 'subscription.cancelled',
		otherTypes: ['subscription.cancellation_scheduled'],
		about: 'subscription',
		status: 'cancelled',
		summary: (item, days) =>
			`${subscription(item)}${atPrice(item)} ${item.type === 'subscription.cancelled' ? 'cancelled' : `set to end${part(' on ', days.cancelsAt)}`} for ${who(item)}`,
	},
	{
		name: 'subscription_paused',
		label: 'Subscription Paused',
		neverSent: true,
		description: NEVER_SENT,
		type: 'subscription.paused',
		about: 'subscription',
		status: 'paused',
		summary: (item) => `${subscription(item)} paused for ${who(item)}`,
	},
	{
		name: 'trial_started',
		label: 'Trial Started',
		description:
			'A trial began. A standalone trial sends no Subscription Created, and one under Stripe Billing sends only that.',
		type: 'trial.started',
		about: 'subscription',
		status: 'trialing',
		summary: (item, days) => `${trial(item)} started for ${who(item)}${untilTrialEnd(days)}`,
	},
	{
		name: 'trial_extended',
		label: 'Trial Converted',
		ownLabel: 'Trial Extended',
		description:
			'A trial was converted to a paid subscription through the API. Not sent when an ordinary trial rolls into billing.',
		type: 'trial.converted',
		about: 'subscription',
		status: 'active',
		summary: (item) =>
			`${trial(item)} converted to a paid subscription${atPrice(item)} for ${who(item)}`,
	},
	{
		name: 'trial_ended',
		label: 'Trial Ended',
		description: 'A standalone trial ran out without becoming a paid subscription.',
		type: 'trial.expired',
		about: 'subscription',
		status: 'expired',
		summary: (item) => `${trial(item)} ran out for ${who(item)}`,
	},
	{
		name: 'payment_method_added',
		label: 'Payment Method Added',
		neverSent: true,
		description: NEVER_SENT,
		type: 'payment_method.added',
		about: 'card',
		summary: (item) => `${card(item)} added for ${who(item)}`,
	},
	{
		name: 'payment_method_deleted',
		label: 'Payment Method Deleted',
		neverSent: true,
		description: NEVER_SENT,
		type: 'payment_method.deleted',
		about: 'card',
		summary: (item) => `${card(item)} deleted for ${who(item)}`,
	},
	{
		name: 'payment_method_expired',
		label: 'Payment Method Expired',
		neverSent: true,
		description: NEVER_SENT,
		type: 'payment_method.expired',
		about: 'card',
		summary: (item) => `${card(item)} expired for ${who(item)}`,
	},
	{
		name: 'plan_created',
		label: 'Plan Created',
		description: 'Staff added a subscription plan.',
		type: 'plan.created',
		about: 'plan',
		summary: (item) => `${plan(item)} created${trialOffer(item)}`,
	},
	{
		name: 'plan_updated',
		label: 'Plan Updated',
		description: 'Staff edited a subscription plan.',
		type: 'plan.updated',
		about: 'plan',
		summary: (item) => `${plan(item)} updated${trialOffer(item)}`,
	},
	{
		name: 'plan_deleted',
		label: 'Plan Deleted',
		description: 'Staff deleted a subscription plan.',
		type: 'plan.deleted',
		about: 'plan',
		summary: (item) => `${plan(item)} deleted`,
	},
	{
		name: 'usage_warning_triggered',
		label: 'Usage Warning Triggered',
		description:
			'A customer reached a usage limit. BillaBear leaves out who it was and which limit.',
		type: 'usage.threshold_reached',
		about: 'usage',
		summary: (item) => `Usage warning triggered for ${who(item)}`,
	},
	{
		name: 'tax_country_threshold_reached',
		label: 'Tax Country Threshold Reached',
		description:
			"Sales in a country reached its tax threshold. BillaBear sends a state's threshold under this name too.",
		type: 'tax.threshold_reached',
		about: 'tax',
		summary: (item) => `${threshold(item)}${part(' in ', item.details.country)}`,
	},
	{
		name: 'tax_state_threshold_reached',
		label: 'Tax State Threshold Reached',
		description:
			"Sales in a state reached its tax threshold. BillaBear never sends this name but the country event's; selecting this still catches it.",
		type: 'tax.threshold_reached',
		about: 'tax',
		summary: (item) =>
			`${threshold(item)}${part(' in ', item.details.state, part(', ', item.details.country))}`,
	},
	failure('integration_accounting_failure', 'accounting', 'Accounting'),
	failure('integration_crm_failure', 'CRM', 'CRM'),
	failure('integration_customer_support_failure', 'customer support', 'Customer Support'),
	failure('integration_newsletter_failure', 'newsletter', 'Newsletter'),
]);
