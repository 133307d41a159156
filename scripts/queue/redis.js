const { HOST, freePort, run, tempFolder } = require('../n8n');
const { createService } = require('../n8n/service');

/** A new Redis on loopback, ready to `start()`, with n8n's settings for it. */
async function createRedis() {
	const port = String(await freePort());
	const service = createService({
		name: 'Redis',
		command: ['redis-server', '--bind', HOST, '--port', port, '--appendonly', 'yes'],
		ready: /Ready to accept connections/,
		options: { cwd: tempFolder('redis') },
	});
	const cli = (...command) => run('redis-cli', ['-h', HOST, '-p', port, ...command]);
	return { ...service, cli, env: { QUEUE_BULL_REDIS_HOST: HOST, QUEUE_BULL_REDIS_PORT: port } };
}

module.exports = { createRedis };
