const { HTML, serve } = require('./server');

const API_KEY = 'example-jerasoft-key';
const DEFAULT_LIMIT = 20;

const failure = (status, code, message, data) => ({ status, error: { code, message, data } });

/**
 * JeraSoft's CoreAPI over JSON-RPC. Its docs leave much open, so `quirks` chooses among the readings:
 * - `paging`: `offset` and `order` on clients and accounts 'work', are 'ignored' or are 'refused'
 * - `maxLimit`: a larger `limit` is cut to this, without a word
 * - `errorsAs200`: a JSON-RPC error comes with the status 200
 * - `briefLists`: a listed client has only `id`, `name` and `status`
 * - `ignoresFilters`: a search lists everything
 * - `ownerFilter`: the search of accounts takes `clients_id` only as a 'number', or only as a 'list'
 */
async function startJeraSoft({ empty = false, quirks: chosen, ...server } = {}) {
	const quirks = { paging: 'work', maxLimit: Infinity, ownerFilter: 'number', ...chosen };
	const records = { clients: [], accounts: [], subscriptions: [] };

	function add(table, fields) {
		table.push({ id: (table.at(-1)?.id ?? 0) + 1, ...fields });
		return table.at(-1);
	}

	const addCustomer = (fields) =>
		add(records.clients, {
			name: `Client ${records.clients.length + 1}`,
			status: 'active',
			c_company: null,
			c_email_billing: `client${records.clients.length + 1}@example.com`,
			companies_id: 3,
			currencies_id: 26,
			credit: 100,
			balance_accountant: -12.5,
			cp_login: 'example-panel-login',
			cp_password: 'example-panel-password',
			...fields,
		});

	const ownedBy = ({ id, name }) => ({ clients_id: id, clients_name: name });

	const addAccount = ({ customer = addCustomer(), ...fields } = {}) =>
		add(records.accounts, {
			...ownedBy(customer),
			name: `Trunk ${records.accounts.length + 1}`,
			auth_type: 'name',
			accname: 'example-sip-login',
			password: 'example-sip-password',
			tech_prefix: '99172#',
			orig_enabled: true,
			term_enabled: false,
			ips: ['192.0.2.10'],
			...fields,
		});

	const addSubscription = ({ customer = addCustomer(), ...fields } = {}) =>
		add(records.subscriptions, {
			...ownedBy(customer),
			packages_id: 31,
			packages_name: 'Europe 500',
			condition: 'activated',
			status: 'active',
			start_dt: '2026-05-01T00:00:00+00:00',
			stop_dt: null,
			...fields,
		});

	function get(table, name, { id }) {
		const record = table.find((each) => each.id === id);
		const data = { code: 'not_found', object_name: name, object_id: id };
		return record ? { result: record } : failure(404, -32000, 'Object not found', data);
	}

	function search(table, { limit = DEFAULT_LIMIT, offset, order, ...filters }, paging) {
		if (paging === 'refused' && (offset !== undefined || order !== undefined)) {
			return failure(400, -32602, 'Invalid params', { offset: ['Unknown field.'] });
		}
		const fits = (record) =>
			Object.entries(filters).every(([key, wanted]) => [wanted].flat().includes(record[key]));
		const found = quirks.ignoresFilters ? table : table.filter(fits);
		const from = paging === 'work' ? (offset ?? 0) : 0;
		return { result: found.slice(from, from + Math.min(limit, quirks.maxLimit)) };
	}

	const { clients, accounts, subscriptions } = records;

	function searchAccounts(params) {
		const isList = Array.isArray(params.clients_id);
		if ('clients_id' in params && isList !== (quirks.ownerFilter === 'list')) {
			return failure(400, -32602, 'Invalid params', { clients_id: ['Not a valid type.'] });
		}
		return search(accounts, params, quirks.paging);
	}

	const brief = ({ id, name, status }) => ({ id, name, status });
	const methods = {
		'clients.get': (params) => get(clients, 'clients', params),
		'clients.search': (params) =>
			search(quirks.briefLists ? clients.map(brief) : clients, params, quirks.paging),
		'clients.accounts.get': (params) => get(accounts, 'accounts', params),
		'clients.accounts.search': searchAccounts,
		'clients.subscriptions.search': (params) => search(subscriptions, params, 'work'),
	};

	function answer({ method, path, headers, json }) {
		if (method !== 'POST' || path !== '/api/') return HTML;
		if (headers['x-api-key'] !== API_KEY) {
			const error = { message: 'Authentication failed', data: { code: 'utoken-auth-failed' } };
			return { status: 401, body: { error } };
		}
		const { status, ...outcome } =
			methods[json.method]?.(json.params) ?? failure(404, -32601, 'Method not found');
		const body = { jsonrpc: '2.0', id: json.id, ...outcome };
		return { status: quirks.errorsAs200 ? 200 : status, body };
	}

	const isWrite = ({ json }) => !/\.(get|search)$/.test(json?.method);
	const standIn = await serve(answer, { isWrite, ...server });
	if (!empty) {
		const customer = addCustomer({
			id: 214,
			name: 'Harbour Telecom',
			c_email_billing: 'accounts@harbour.example',
		});
		addAccount({ id: 587, name: 'Harbour trunk 1', customer });
		addSubscription({ id: 906, customer });
	}
	const credential = { baseUrl: standIn.url, apiKey: API_KEY };
	return Object.assign(standIn, {
		credential,
		quirks,
		records,
		addCustomer,
		addAccount,
		addSubscription,
	});
}

module.exports = { startJeraSoft };
