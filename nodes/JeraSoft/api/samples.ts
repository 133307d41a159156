// One invented record of each kind, as the API gives it. Look-ups and actions show these.
import type { JsonObject } from '../../common/data/json';
import { sampleEmail, sampleId } from '../../common/data/sample';

export const client = {
	id: sampleId('customer'),
	name: 'Harbour Telecom',
	companies_id: 3,
	c_email_billing: sampleEmail('billing'),
	c_company: 'Harbour Telecom Ltd',
	currencies_id: 26,
	status: 'active',
};

const owner = { clients_id: client.id, clients_name: client.name };

export const account: JsonObject = {
	id: sampleId('account'),
	name: 'Harbour trunk 1',
	auth_type: 'ip',
	orig_enabled: true,
	term_enabled: false,
	...owner,
};

export const subscription = {
	id: sampleId('subscription'),
	packages_id: sampleId('plan'),
	packages_name: 'Europe 5000',
	status: 'active',
	renew_count: 4,
	stop_dt: null,
	...owner,
};
