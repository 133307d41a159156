const { once } = require('node:events');
const http = require('node:http');
const { Readable } = require('node:stream');
const { setTimeout: sleep } = require('node:timers/promises');
const core = require('n8n-core');
const { NodeOperationError } = require('n8n-workflow');
const { call } = require('../../../../dist/nodes/common/api/call');
const {
	credentialTestTransport,
	nodeTransport,
} = require('../../../../dist/nodes/common/api/transport');
const { host } = require('../../../support/host');
const { DROP, ENDLESS, SILENCE, serve } = require('../../../../dev/stand-ins/server');
const { useStandIn } = require('../../../support/use-stand-in');

const api = useStandIn(() => serve(() => ({ body: {} })));
const SERVICE = { label: 'The API', addressField: 'Base URL' };
const ofNode = (withinMs) => nodeTransport(host('upzeloTrigger').helpers(), withinMs);
const ofTest = () => credentialTestTransport(new core.CredentialTestContext({}).helpers);
const send = (spec, transport = ofNode()) =>
	call(transport, SERVICE, { url: api().url, ...spec }).catch((error) => error);

describe.each([
	['silence', SILENCE, { kind: 'timeout' }],
	['a dropped connection', DROP, { kind: 'dropped' }],
	['a 503', { status: 503, body: {} }, { status: 503 }],
])('after %s', (_, reply, outcome) => {
	test.each([
		[{ method: 'GET' }, 3],
		[{ method: 'POST', onlyReads: true }, 3],
		[{ method: 'POST' }, 1],
		[{ method: 'PUT' }, 1],
		[{ method: 'DELETE' }, 1],
	])('%j has been sent %d times', async (spec, times) => {
		api().override = () => reply;
		expect(await send({ ...spec, timeoutMs: reply === SILENCE ? 700 : 60_000 })).toMatchObject(
			outcome,
		);
		expect(api().requests).toHaveLength(times);
	});
});

test.each([ofNode, ofTest])(
	'a reply without end is refused at its limit, once (%p)',
	async (transport) => {
		api().override = () => ENDLESS;
		expect(await send({ timeoutMs: 60_000 }, transport())).toMatchObject({
			kind: 'tooLarge',
			message: expect.stringContaining('more than 16 MiB'),
		});
		expect(api().requests).toHaveLength(1);
	},
);

test.each([ofNode, ofTest])(
	'a reply that trickles in ends at the timeout (%p)',
	async (transport) => {
		const server = http.createServer((_, response) => {
			const timer = setInterval(() => response.write(' '), 20);
			response.on('close', () => clearInterval(timer));
		});
		await once(server.listen(0, '127.0.0.1'), 'listening');
		const url = `http://127.0.0.1:${server.address().port}`;
		const result = await send({ url, timeoutMs: 500, maxBytes: 1_000, waits: [] }, transport());
		server.close().closeAllConnections();
		expect(result.kind).toBe('timeout');
	},
);

test('a reply that begins after the timeout is not read', async () => {
	const request = async () => {
		await sleep(100);
		return { statusCode: 200, body: Readable.from([Buffer.from('{}')]) };
	};
	expect((await send({ timeoutMs: 10 }, credentialTestTransport({ request }))).kind).toBe(
		'timeout',
	);
});

test('no attempt is made that would pass the deadline', async () => {
	api().override = () => SILENCE;
	expect((await send({}, ofNode(900))).kind).toBe('timeout');
	expect(global.waits).toEqual([]);
});

test('a request that found no server is known to be unsent, in words that n8n keeps', async () => {
	await api().close();
	const { kind, message } = await send({ method: 'POST' });
	expect([kind, new NodeOperationError({}, message).message]).toEqual([
		'unsent',
		expect.stringMatching(/^The API .* refused the connection/),
	]);
});
