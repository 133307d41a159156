const http = require('node:http');

/** One attempt, with these headers and no others. Gives the status, or 0 without an answer. */
const post = (url, bytes, headers) =>
	new Promise((resolve) => {
		const { protocol, hostname } = new URL(url);
		// Tests register invented addresses too, and nothing may leave the machine.
		if (protocol !== 'http:' || !['127.0.0.1', 'localhost', '[::1]'].includes(hostname)) {
			return resolve(0);
		}
		http
			.request(url, { method: 'POST', headers, agent: false }, (reply) => {
				reply.resume().once('close', () => resolve(reply.statusCode));
			})
			.once('error', () => resolve(0))
			.end(bytes);
	});

module.exports = { post };
