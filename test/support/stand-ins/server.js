const { once } = require('node:events');
const http = require('node:http');
const { text } = require('node:stream/consumers');

const HTML = {
	status: 200,
	headers: { 'content-type': 'text/html' },
	body: '<!doctype html><p>Hello',
};
const SILENCE = { silent: true };

/**
 * A server on loopback. `answer(request)` gives `{ status, headers, body }`, and whatever a test
 * puts into `interruptions` is answered first. `override` answers in its place, where it can.
 */
async function serve(answer) {
	const standIn = { requests: [], interruptions: [], override: undefined };
	const server = http.createServer(async (incoming, outgoing) => {
		const { method, headers } = incoming;
		const { pathname: path, searchParams: query } = new URL(incoming.url, 'http://stand-in');
		const sent = await text(incoming);
		const request = { method, path, query, headers, json: sent ? JSON.parse(sent) : undefined };
		standIn.requests.push(request);
		const reply =
			standIn.interruptions.shift() ?? standIn.override?.(request) ?? (await answer(request));
		if (reply.silent) return;
		const isText = typeof reply.body === 'string';
		outgoing.writeHead(reply.status ?? 200, {
			'content-type': isText ? 'text/plain' : 'application/json',
			...reply.headers,
		});
		outgoing.end(isText ? reply.body : JSON.stringify(reply.body));
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	standIn.url = `http://127.0.0.1:${server.address().port}`;
	standIn.close = () => {
		server.closeAllConnections();
		return new Promise((resolve) => server.close(resolve));
	};
	return standIn;
}

/** A fresh stand-in for each test. The returned function gives the current one. */
function useStandIn(start) {
	let current;
	beforeEach(async () => void (current = await start()));
	afterEach(() => current.close());
	return () => current;
}

module.exports = { HTML, SILENCE, serve, useStandIn };
