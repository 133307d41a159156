const { once } = require('node:events');
const http = require('node:http');
const https = require('node:https');
const fs = require('node:fs');
const path = require('node:path');
const { text } = require('node:stream/consumers');
const { run, tempFolder } = require('../../../scripts/n8n');

/** The sheet's header row. Google leaves `values` out while there is none. */
let values;

/** What Slack, HubSpot and Google Sheets answer, as far as n8n's nodes need it. */
const ANSWERS = {
	'slack.com': () => ({ ok: true, channel: 'C1', message: { ts: '1.0' } }),
	'api.hubapi.com': () => ({ vid: 1, isNew: true }),
	'sheets.googleapis.com': ({ method, url, json }) => {
		if (method === 'PUT') values = json.values;
		return url.includes('/values/')
			? { values }
			: { sheets: [{ properties: { sheetId: 0, title: 'Ledger' } }] };
	},
};

/** An HTTPS proxy on loopback that answers in place of those services, and forwards nothing. */
async function startDownstream() {
	const folder = tempFolder('certificate');
	const [key, cert] = ['key.pem', 'cert.pem'].map((file) => path.join(folder, file));
	const names = Object.keys(ANSWERS).map((name) => `DNS:${name}`);
	await run('openssl', [
		...'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=stand-in'.split(' '),
		...['-addext', `subjectAltName=${names}`, '-keyout', key, '-out', cert],
	]);

	const requests = [];
	const services = https.createServer(
		{ key: fs.readFileSync(key), cert: fs.readFileSync(cert) },
		async (incoming, outgoing) => {
			const {
				method,
				url,
				headers: { host },
			} = incoming;
			const sent = await text(incoming);
			requests.push({ host, method, url, json: sent ? JSON.parse(sent) : undefined });
			outgoing.setHeader('content-type', 'application/json');
			outgoing.end(JSON.stringify(ANSWERS[host](requests.at(-1))));
		},
	);
	const sockets = [];
	const proxy = http.createServer().on('connect', (_, socket) => {
		sockets.push(socket.on('error', () => {}));
		socket.write('HTTP/1.1 200 OK\r\n\r\n');
		services.emit('connection', socket);
	});
	await once(proxy.listen(0, '127.0.0.1'), 'listening');

	return {
		requests,
		env: { HTTPS_PROXY: `http://127.0.0.1:${proxy.address().port}`, NODE_EXTRA_CA_CERTS: cert },
		close() {
			for (const socket of sockets) socket.destroy();
			proxy.close();
		},
	};
}

module.exports = { startDownstream };
