const { createHmac } = require('node:crypto');
const { HTML, serve } = require('./server');

const SIGNING_KEY = 'example-signing-key';
const LOGIN = { email: 'admin@example.com', password: 'example-admin-password' };
const TOKENS = { [LOGIN.email]: 'example-admin-jwt', 'staff@example.com': 'example-staff-jwt' };

const USER = {
	id: 64,
	email: 'jonas.weber@example.com',
	name: 'Jonas Weber',
	customer_id: 'cus_Example64',
	password: '$2a$10$example-hash',
	references: { funds: [{ source: { card: { last4: '9931' } } }] },
};

const signatureOf = (bytes, key = SIGNING_KEY) => ({
	'x-servicebot-signature': createHmac('sha256', key).update(bytes).digest('hex'),
});

/** Servicebot's management API. It starts with one endpoint that belongs to somebody else. */
async function startServicebot() {
	const endpoints = [
		{ id: 1, endpoint_url: 'https://other.example.com/hook', async_lifecycle: true },
	];
	let lastId = 1;

	function add(row) {
		if (
			row.endpoint_url.length > 255 ||
			endpoints.some((old) => old.endpoint_url === row.endpoint_url)
		) {
			return { status: 500, body: { error: 'Error creating new webhooks' } };
		}
		endpoints.push({ ...row, id: ++lastId });
		return { body: endpoints.at(-1) };
	}

	function remove(id) {
		const index = endpoints.findIndex((row) => String(row.id) === id);
		if (index === -1) return { status: 404, body: 'Not found' };
		endpoints.splice(index, 1);
		return { body: { message: 'Deleted' } };
	}

	const standIn = await serve(({ method, path, headers, json }) => {
		const [, resource, id] = /^\/api\/v1\/(auth|users|webhooks)(?:\/(\w+))?$/.exec(path) ?? [];
		if (!resource) return HTML;
		if (resource === 'auth') {
			const token = json.password === LOGIN.password && TOKENS[json.email];
			return token ? { body: { token } } : { status: 401, body: 'Unauthorized' };
		}
		if (headers.authorization !== `JWT ${TOKENS[LOGIN.email]}`)
			return { status: 401, body: { error: 'Unauthorized user' } };
		if (resource === 'users')
			return id === '64' ? { body: USER } : { status: 404, body: 'Not found' };
		if (method === 'POST') return add(json);
		return method === 'DELETE' ? remove(id) : { body: endpoints };
	});
	return Object.assign(standIn, {
		endpoints,
		credential: { signingKey: SIGNING_KEY, baseUrl: standIn.url, ...LOGIN },
	});
}

module.exports = { SIGNING_KEY, signatureOf, startServicebot };
