const { send } = require('./http');

/** The login of every n8n that is started here. */
const OWNER = { email: 'owner@example.com', password: 'Billing-demo-1' };

/**
 * Signs in to the editor's REST API, and makes the owner's account first where there is none.
 * @param {string} url
 * @param {string} [cookie] That of an earlier sign-in, since n8n allows only five a minute
 */
async function signIn(url, cookie = '') {
	/** Calls `/rest<route>` and returns the reply's `data`. A refusal throws, with its `status`. */
	async function request(method, route, body) {
		const headers = { cookie, 'content-type': 'application/json' };
		const reply = await send(method, `${url}/rest${route}`, JSON.stringify(body), { headers });
		if (reply.status >= 400) {
			const message = `${method} ${route} was answered with ${reply.status}: ${reply.text}`;
			throw Object.assign(new Error(message), { status: reply.status });
		}
		cookie = reply.headers['set-cookie']?.[0].split(';')[0] ?? cookie;
		return JSON.parse(reply.text).data;
	}

	async function logInOrSetUp() {
		try {
			await request('POST', '/login', {
				emailOrLdapLoginId: OWNER.email,
				password: OWNER.password,
			});
		} catch (error) {
			if (error.status !== 401) throw error;
			await request('POST', '/owner/setup', { ...OWNER, firstName: 'Demo', lastName: 'Owner' });
		}
	}

	if (!cookie) await logInOrSetUp();
	return { request, cookie: () => cookie };
}

module.exports = { OWNER, signIn };
