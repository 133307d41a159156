// @ts-check
// Signs the page's visitor in to the demo's n8n, so that a link opens the editor and no login form.
const { signIn } = require('../../dev/n8n/session');

/** @param {import('../../dev/n8n/instance').N8n} n8n */
function createLogin({ url }) {
	/**
	 * The visitor has a session apart from the demo's own, which signing out in n8n would end. It is
	 * kept while it is valid, because n8n refuses many logins in a short time.
	 * @type {Awaited<ReturnType<typeof signIn>> | undefined}
	 */
	let session;

	return async function logIn() {
		const user = await session?.request('GET', '/login').catch(() => undefined);
		if (!session || !user) session = await signIn(url);
		// A browser sends a host's cookies to all of its ports, so n8n gets this one.
		return { url, cookie: `${session.cookie()}; Path=/; HttpOnly; SameSite=Lax` };
	};
}

module.exports = { createLogin };
