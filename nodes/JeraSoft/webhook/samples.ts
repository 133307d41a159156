import type { JsonObject } from '../../common/data/json';
import { sampleEmail, sampleId } from '../../common/data/sample';
import * as records from '../api/samples';
import { events, type Subject } from './events';

const mailbox = { login: sampleEmail('rates-inbox'), host: 'mail.example.com' };
const message = {
	from: `Carrier Desk <${sampleEmail('desk')}>`,
	id: sampleId('message'),
	subject: 'Rates for July',
};
const tables = [{ id: sampleId('rate-table'), name: 'Wholesale Europe' }];

const file = {
	count: 2480,
	id: 0,
	name: 'july-rates.csv',
	path: '/opt/jerasoft/vcs-data/files/exa/example',
};
const main = {
	rate_table: { id: sampleId('rate-table'), name: 'Wholesale Europe' },
	sheets: [{ type: 'rates', file_meta: file }],
};
const queue = {
	id: sampleId('import'),
	dt: '2026-06-18T09:41:02.118204+00:00',
	files_id: 'example',
	files_meta: [file],
	messages: [],
	object: 'rate_tables',
	object_id: sampleId('rate-table'),
	settings: main,
	stats: {
		processed: 2480,
		successful: 2477,
		errors: 3,
		duplicates: 0,
		increased: 112,
		decreased: 341,
		overlaid: 0,
		closed_by_az: 0,
		stashed_by_az: 0,
	},
	status: 'enqueued',
	users_id: 2,
};

const subscription = {
	id: sampleId('subscription'),
	clients_id: sampleId('customer'),
	packages_id: sampleId('plan'),
	stop_dt: null,
};
const transaction = {
	clients_id: sampleId('customer'),
	currencies_id: 26,
	c_dt: '2026-06-18 00:00:00+0000',
	tags: [],
	taxes: null,
};

/** The `object_id` and the `data` of each kind of event. */
const BODIES: Record<Subject, [string, JsonObject]> = {
	client: [
		sampleId('customer'),
		{
			id: sampleId('customer'),
			name: 'Harbour Telecom',
			companies_id: 3,
			c_email_billing: sampleEmail('billing'),
		},
	],
	customFields: [
		sampleId('customer'),
		{ id: sampleId('customer'), segment: 'wholesale', contract: 'HT-2026-04' },
	],
	account: [
		sampleId('account'),
		{
			id: sampleId('account'),
			clients_id: sampleId('customer'),
			name: 'Harbour trunk 1',
			auth_type: 'ip',
		},
	],
	subscription: [sampleId('subscription'), subscription],
	charge: [
		sampleId('charge'),
		{ id: sampleId('charge'), ...transaction, type: 'charge', notes: 'Package fee', amount: -35.5 },
	],
	payment: [
		sampleId('payment'),
		{
			id: sampleId('payment'),
			...transaction,
			type: 'payment',
			notes: 'Bank transfer',
			amount: 250,
			status: 'approved',
		},
	],
	email: [sampleId('message'), { credentials: mailbox, message }],
	emailImport: [sampleId('message'), { mailbox, message, queue }],
	rateImport: [sampleId('import'), { main, queue }],
};

const DIFFERENCES = new Map<string, JsonObject>([
	['clients.subscriptions.activate', { condition: 'activated' }],
	['clients.subscriptions.deactivate', { condition: 'deactivated' }],
	['clients.subscriptions.renew', { renew_count: 4 }],
	['clients.subscriptions.close', { stop_dt: '2026-06-18T00:00:00+00:00' }],
	['email_rates_manager.no_attachments', { rate_tables: tables }],
	[
		'email_rates_manager.file_processing_error',
		{
			rate_tables: tables,
			error: { code: 'incorrect-file-ext', message: 'The archive is damaged' },
		},
	],
]);

const WITHOUT_DATA = /\.(?:delete|archive|balance_\w+)$/;

export function sample(name: string): JsonObject {
	const [id, data] = BODIES[events.get(name)?.about ?? 'client'];
	const event = { dt: '2026-06-18T09:41:07.532816+00:00', events_id: name, object_id: id };
	if (WITHOUT_DATA.test(name)) return { event, data: name.startsWith('accounting.') ? [] : {} };
	return { event, data: { ...data, ...DIFFERENCES.get(name) } };
}

const ABOUT_RATES: Array<Subject | undefined> = ['email', 'emailImport', 'rateImport'];

/** What a look-up would add to the sample of an event. It cannot ask for what was deleted. */
export function sampleFound(name: string): JsonObject {
	const about = events.get(name)?.about;
	if (ABOUT_RATES.includes(about) || name.endsWith('.delete')) return {};
	const { client, subscription: record } = records;
	const plan = { id: record.packages_id, name: record.packages_name };
	return {
		client: { id: client.id, name: client.name, email: client.c_email_billing },
		package: about === 'subscription' ? plan : null,
	};
}
