const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');
const { CANARY, REFERENCES, REQUEST, property, triggerOf } = require('../../../support/canary');

const PLANTED = [
	...['password', 'token_id', 'token', 'any.depth.apiSecret'].map((key) => [
		'servicebot',
		'post_provision',
		`${REQUEST}.${key}`,
		CANARY,
	]),
	[
		'servicebot',
		'pre_provision',
		`${REQUEST}.references.service_template_properties`,
		[property({ type: 'secure-string' })],
	],
	[
		'servicebot',
		'pre_provision',
		`${REQUEST}.references.service_template_properties`,
		[{ data: property({ private: true }) }],
	],
	[
		'servicebot',
		'post_provision',
		`${REFERENCES}.service_instance_properties`,
		[property({ name: 'db-password' })],
	],
	[
		'servicebot',
		'post_provision',
		`${REFERENCES}.service_instance_properties`,
		[property({ private: true, data: { value: { deep: [CANARY] } } })],
	],
	[
		'servicebot',
		'pre_property_change',
		'event_data.property_updates',
		[{ id: 313, data: { value: CANARY } }],
	],
	[
		'servicebot',
		'pre_property_change',
		'event_data.property_updates',
		[{ name: 'admin-login', data: { value: CANARY } }],
	],
	...['google_refresh_token', 'google_user_id'].map((key) => [
		'servicebot',
		'post_reactivate',
		`${REFERENCES}.users.0.${key}`,
		CANARY,
	]),
	['servicebot', 'post_reactivate', 'event_data.instance.billing_settings_url', CANARY],
	...['password', 'accname', 'ani', 'ips'].map((key) => [
		'jerasoft',
		'clients.accounts.create',
		`data.${key}`,
		CANARY,
	]),
	...['cp_password', 'cp_login'].map((key) => [
		'jerasoft',
		'clients.create',
		`data.${key}`,
		CANARY,
	]),
	...[
		'mailbox.login',
		'mailbox.host',
		'queue.files_id',
		'queue.files_meta.0.path',
		'queue.settings.sheets.0.file_meta.path',
	].map((key) => ['jerasoft', 'email_rates_manager.import', `data.${key}`, CANARY]),
	['jerasoft', 'importd.process_failed', 'data.main.sheets.0.file_meta.path', CANARY],
	['jerasoft', 'email_rates_manager.no_attachments', 'data.credentials.login', CANARY],
	[
		'jerasoft',
		'email_rates_manager.file_processing_error',
		'data.error.message',
		`Bad file: /opt/files/${CANARY} (a.zip)`,
	],
	['jerasoft', 'clients.custom_fields.update', 'data.Portal Password', CANARY],
	[
		'billabear',
		'integration_crm_failure',
		'exception.request.uri',
		`https://crm.example.com/?access_token=${CANARY}`,
	],
	[
		'billabear',
		'integration_crm_failure',
		'exception.request.body',
		`{"client_secret": "${CANARY}"}`,
	],
	[
		'billabear',
		'integration_crm_failure',
		'exception.message',
		`POST https://user:${CANARY}@crm.example.com failed`,
	],
	['upzelo', 'flow.started', 'data.customer.metadata', { Session_TOKEN: CANARY }],
	['cask', 'SubscriptionPaused', 'args.secret', CANARY],
];

test.each(PLANTED)(
	'%s %s loses the secret at %s, unless secrets are kept',
	async (id, event, path, value) => {
		const sent = body(id, event, { [path]: value });
		const { items, stored } = await host(triggerOf(id)).post(sent);
		expect(JSON.stringify([items, stored])).not.toContain(CANARY);
		expect(JSON.stringify(items[0].raw)).toContain('[redacted]');
		expect((await host(triggerOf(id), { options: { keepSecrets: true } }).item(sent)).raw).toEqual(
			sent,
		);
	},
);

test('an id does not depend on whether secrets are kept', async () => {
	const sent = body('jerasoft', 'clients.accounts.create', { 'data.password': CANARY });
	const kept = await host('jeraSoftTrigger', { options: { keepSecrets: true } }).item(sent);
	expect(kept.id).toBe((await host('jeraSoftTrigger').item(sent)).id);
});

describe.each([
	[
		'servicebot',
		'post_provision',
		(name, value) => ({
			[`${REFERENCES}.service_instance_properties`]: [
				property({ name, type: 'select', data: { value } }),
			],
		}),
	],
	['jerasoft', 'clients.custom_fields.update', (name, value) => ({ [`data.${name}`]: value })],
	['upzelo', 'flow.started', (name, value) => ({ 'data.customer.metadata': { [name]: value } })],
])('a custom field of %s', (id, event, place) => {
	const itemWith = (name, value) => host(triggerOf(id)).item(body(id, event, place(name, value)));

	test.each(['monthly_tokens', 'tokenLimit', 'tokens-per-day', 'secretary'])(
		'keeps the value of %s',
		async (name) => {
			const { raw, warnings } = await itemWith(name, '500000');
			expect([JSON.stringify(raw).includes('500000'), warnings]).toEqual([true, []]);
		},
	);

	test.each([
		['apitoken', '500000'],
		['dbPassword', '500000'],
		['api_tokens', '500000'],
		['secretary_password', '500000'],
		['monthly_tokens', 'sk-500000'],
	])('loses that of %s, %s, with a warning', async (name, value) => {
		const item = await itemWith(name, value);
		expect(JSON.stringify(item.raw)).not.toContain('500000');
		expect(item.warnings).toEqual([expect.stringContaining(`"${name}" was redacted`)]);
	});
});
