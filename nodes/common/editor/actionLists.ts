// What the editor shows of Get Many and of Revenue.
import type { INodeProperties } from 'n8n-workflow';

import type { Filter } from '../action/filters';
import type { List } from '../action/operation';
import type { Status } from '../item/types';
import { collection, emailField, locatorField } from './actionFields';

const PAGING: INodeProperties[] = [
	{
		displayName: 'Return All',
		name: 'returnAll',
		type: 'boolean',
		default: false,
		description: 'Whether to return all results or only up to a given limit',
	},
	{
		displayName: 'Limit',
		name: 'limit',
		type: 'number',
		typeOptions: { minValue: 1 },
		default: 50,
		description: 'Max number of results to return',
		displayOptions: { show: { returnAll: [false] } },
	},
];

const DATES: INodeProperties[] = [
	{
		displayName: 'From',
		name: 'from',
		type: 'dateTime',
		default: '',
		description: "Only those made at or after this time, in the workflow's time zone",
	},
	{
		displayName: 'To',
		name: 'to',
		type: 'dateTime',
		default: '',
		description:
			'Only those made at or before this time. A day without a time, or picked with 00:00:00, counts as a whole.',
	},
];

const STATUS_LABELS: Record<Status, string> = {
	active: 'Active',
	cancelled: 'Cancelled',
	cancelling: 'Cancelling',
	expired: 'Expired',
	past_due: 'Past Due',
	paused: 'Paused',
	pending: 'Pending',
	trialing: 'Trialing',
};

function filterFields(filter: Filter, statuses: Status[]): INodeProperties[] {
	if (filter === 'dates') return DATES;
	if (filter === 'email') {
		return [{ ...emailField, description: "The customer's whole email, in any letter case" }];
	}
	if (filter !== 'status') return [locatorField({ ...filter, optional: true })];
	const options = statuses.toSorted().map((value) => ({ name: STATUS_LABELS[value], value }));
	return [{ displayName: 'Status', name: 'status', type: 'options', default: 'active', options }];
}

export function listFields({ filters, statuses = [] }: List): INodeProperties[] {
	const entries = filters.flatMap((filter) => filterFields(filter, statuses));
	if (entries.length === 0) return PAGING;
	return [...PAGING, collection('filters', 'Filters', entries, 'Add Filter')];
}

const PERIOD: INodeProperties[] = [
	{
		displayName: 'From',
		name: 'from',
		type: 'dateTime',
		default: '',
		description:
			"Also add up the money collected from this time on, in the workflow's time zone. The monthly revenue is always that of now.",
	},
	{
		displayName: 'To',
		name: 'to',
		type: 'dateTime',
		default: '',
		description:
			'Also add up the money collected until this time. A day without a time, or picked with 00:00:00, counts as a whole.',
	},
];

export const PERIOD_FILTERS = collection('filters', 'Filters', PERIOD, 'Add Filter');
